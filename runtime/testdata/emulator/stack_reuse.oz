% Waves of threads outgrow their stacks and end, so that stacks pass from pools to the depot and back.
declare
fun {Depth N Go} if N == 0 then {Wait Go} 0 else 1 + {Depth N-1 Go} end end
fun {Wave Size}
   Go
   Results = for I in 1..Size collect:C do {C thread I + {Depth I mod 4 Go} end} end
in
   thread Go = unit end
   {FoldL Results Number.'+' 0}
end
for _ in 1..3 do {Show {Wave 6000}} end
