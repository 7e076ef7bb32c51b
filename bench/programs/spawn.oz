% Thread creation: Fibonacci with a thread for every left branch (318,000 threads).
functor
import
   System
define
   Scale = 1
   fun {Fib N}
      if N < 2 then N else thread {Fib N-1} end + {Fib N-2} end
   end
   {System.show for _ in 1..Scale sum:Add do {Add {Fib 27}} end}
end
