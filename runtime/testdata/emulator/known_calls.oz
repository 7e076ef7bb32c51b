% A call skips its checks only where the callee is certain.
declare
fun {Make K}
   fun {Add X} X + K end
   proc {AddTo X ?R} R = X + K end
   Twice = fun {$ X} {Add {Add X}} end
   fun {Early X} {Late X} + 0 end
   fun {Late X} {Twice X} + {AddTo X} end
in
   fun {$ X} R in {Add X R} R#{Early X} end
end
{Show {{Make 1} 10}#{{Make 100} 10}}
local
   P = 5
   proc {Redefine} proc {P} skip end end
   proc {Use} {P} skip end
in
   try {Redefine} catch failure(...) then {Show clash} end
   try {Use} catch error(kernel(type ...) ...) then {Show notProcedure} end
end
