declare
Stop = {NewCell false}
proc {Tick N}
   {Delay 5}
   if @Stop then {Show finished} else {Tick N + 1} end
end
in
{Show ready}
{Tick 0}
