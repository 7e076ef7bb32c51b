declare
Count = {NewCell 0}
fun {Increment}
   Count := @Count + 1
   done
end
{ForAll [thread {Increment} end thread {Increment} end] Wait}
if @Count \= 2 then raise lostUpdate end end
