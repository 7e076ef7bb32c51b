declare
Count = {String.toInt {Application.getArgs plain}.1}
Gate
proc {Spin N}
   {Spin N + 1}
end
in
for _ in 1..Count do thread {Wait Gate} end end
{Show ready}
{Spin 0}
Gate = unit
