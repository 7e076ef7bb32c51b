declare
Total = {NewCell 0}
fun {Square X}
   X * X
end
proc {Add N}
   Total := @Total + {Square N}
end
Items = {List.number 1 500 1}
in
for I in 1..5 do
   {Add I}
end
{Show '😀😀'} {Show @Total}
{Show done}
