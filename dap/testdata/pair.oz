declare
proc {Speak Word}
   {Show Word}
   {Show Word#again}
end
in
thread {Speak other} end
{Speak main}
