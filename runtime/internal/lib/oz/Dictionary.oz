% An exchange unifies Old in a step of its own, as in Array.oz.
declare

proc {Dictionary.exchange D Key ?Old New}
   Previous = {Boot.dictionaryExchange D Key New}
in
   Old = Previous
end

proc {Dictionary.condExchange D Key Default ?Old New}
   Previous = {Boot.dictionaryCondExchange D Key Default New}
in
   Old = Previous
end

Dictionary.weak = WeakDictionary
