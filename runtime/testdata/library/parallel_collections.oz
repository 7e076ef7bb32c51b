% Threads that update one collection atomically lose nothing.
declare
D = {NewDictionary}
A = {NewArray 1 1 0}
Bits = {BitArray.new 0 7999}
proc {Work Id}
   for I in 0..999 do
      local New in New = {Array.exchange A 1 $ New} + 1 end
      local New in New = {Dictionary.condExchange D count 0 $ New} + 1 end
      {Dictionary.put D I*8+Id Id}
      {BitArray.set Bits I*8+Id}
   end
end
{ForAll {Map {List.number 0 7 1} fun {$ Id} thread {Work Id} unit end end} Wait}
{Show [A.1 D.count {Length {Dictionary.keys D}} {BitArray.card Bits}]}
