% Parallel with a grain size: Fibonacci that stops forking below 24.
functor
import
   System
define
   Scale = 1
   fun {Fib N}
      if N < 2 then N else {Fib N-1} + {Fib N-2} end
   end
   fun {ParFib N}
      if N < 24 then {Fib N} else thread {ParFib N-1} end + {ParFib N-2} end
   end
   {System.show for _ in 1..Scale sum:Add do {Add {ParFib 35}} end}
end
