% Four threads each add up a quarter of a list, and add that to a total inside a mutex.
declare
Numbers = {List.number 1 1000 1}
Quarter = {Length Numbers} div 4
Total = {NewCell 0}
Region = {Mutex.new}

proc {SumSlice Start}
   Sum = {FoldL {List.take {List.drop Numbers Start} Quarter} Number.'+' 0}
in
   {Mutex.acquire Region}
   try Total := @Total + Sum finally {Mutex.release Region} end
end

fun {Spawn Start}
   T
in
   thread T = {Thread.this} {SumSlice Start} end
   T
end

{ForAll {Map [0 1 2 3] fun {$ I} {Spawn I * Quarter} end} Thread.join}
{Show @Total}
