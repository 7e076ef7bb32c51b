% An exchange unifies Old in a step of its own, as in Array.oz.
declare

proc {WeakDictionary.exchange D Key ?Old New}
   Previous = {Boot.weakExchange D Key New}
in
   Old = Previous
end

proc {WeakDictionary.condExchange D Key Default ?Old New}
   Previous = {Boot.weakCondExchange D Key Default New}
in
   Old = Previous
end

fun {WeakDictionary.keys D} {Map {WeakDictionary.entries D} fun {$ Key#_} Key end} end
fun {WeakDictionary.items D} {Map {WeakDictionary.entries D} fun {$ _#Item} Item end} end
