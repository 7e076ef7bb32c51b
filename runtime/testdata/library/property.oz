% Property: the program's own, groups, read-only ones, and those that change printing.
declare
proc {Refused P}
   {Show try {P} accepted
         catch error(kernel(type ...) ...) then type
         [] E then {Label E}#E.1
         end}
end
Key = {NewName}
{Show {Property.condGet Key none}}
{Property.put Key f(_)}
{Property.put 7 seven}
{System.gcDo}
{Show {Property.get Key}#{Property.condGet 7 none}}
{Refused proc {$} _ = {Property.get 'no.such'} end}
{Refused proc {$} {Property.put 'time.total' 0} end}
{Refused proc {$} {Property.put print foo(depth:1 width:wide)} end}
{Show {Arity {Property.get time}}}
{Show {Record.all {Property.get threads} fun {$ N} N >= 1 end}}
Start = {Property.get 'time.total'}
{Delay 5}
{Show {Property.get 'time.total'} - Start >= 5}
{Property.put gc foo(free:50 on:false)}
{Show {Property.get gc}.free#{Property.get 'gc.on'}}

{Property.put 'print.floatPrecision' 3}
{Show 3.14159}
{Property.put 'print.scientificFloats' true}
{Show 314.159}
{Show {List.number 1 22 1}}
{Property.put print foo(width:3 depth:2)}
{Show {List.number 1 22 1}}
{Show a(b(c(d)))}
