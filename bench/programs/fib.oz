% Calls and integer arithmetic: doubly recursive Fibonacci.
functor
import
   System
define
   Scale = 1
   fun {Fib N}
      if N < 2 then N else {Fib N-1} + {Fib N-2} end
   end
   {System.show for _ in 1..Scale sum:Add do {Add {Fib 35}} end}
end
