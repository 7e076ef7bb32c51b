declare
fun {Fib N}
   if N < 0 then
      raise negative end
   elseif N < 2 then N
   else {Fib N - 1} + {Fib N - 2}
   end
end
in
{Show {Fib 34}}
