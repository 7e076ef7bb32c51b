% WeakDictionary and Finalize: what is lost, and what is kept.
declare
Lost
D = {NewWeakDictionary Lost}
Kept = {NewCell kept}
proc {PutGarbage Key} {WeakDictionary.put D Key {NewCell Key}} end
proc {CollectUntil X} for until:{IsDet X} do {System.gcDo} {Delay 1} end end

{WeakDictionary.put D a Kept}
{WeakDictionary.put D b atom}
{PutGarbage c}
{CollectUntil Lost}
{Show Lost.1.1#@(Lost.1.2)}
{Show {WeakDictionary.keys D}#{WeakDictionary.member D c}#{WeakDictionary.condGet D c none}}
{Show {WeakDictionary.exchange D b $ other}#{WeakDictionary.condExchange D d none $ new}}
{Show {WeakDictionary.toRecord r D}}
{Show try {WeakDictionary.get D c} catch error(kernel(dict _ Key) ...) then missing(Key) end}

% An unbound item stays, and is watched once it is bound.
Late
{WeakDictionary.put D e Late}
{System.gcDo}
{Show {WeakDictionary.member D e}}
Late = 42
{CollectUntil Lost.2}
{Show Lost.2.1}

{WeakDictionary.close D}
{PutGarbage f}
for while:{WeakDictionary.member D f} do {System.gcDo} end
{Show {IsDet Lost.2.2}#({WeakDictionary.get D a} == Kept)}
{WeakDictionary.removeAll D}
{Show {WeakDictionary.isEmpty D}#{Dictionary.weak.is D}#{IsDictionary D}}

Registered Guarded Notices
proc {Abandon}
   {Finalize.register {NewCell one} proc {$ C} Registered = @C end}
   {{Finalize.guardian proc {$ C} Guarded = @C end} {NewCell two}}
   {Finalize.postmortem {NewCell unit} {NewPort Notices} three}
end
{Finalize.register Kept proc {$ _} skip end}
{Abandon}
{ForAll [Registered Guarded Notices] CollectUntil}
{Show [Registered Guarded Notices.1 @Kept]}
