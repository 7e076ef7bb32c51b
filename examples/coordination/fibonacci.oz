% And-parallelism from two databases. Both offers one goal to the schedulers and works on
% the other. It then takes its offer back, or if that is gone, helps until the solution comes.
declare
Size = 24
Grain = 15
Goals = {Facts.new}
Solutions = {Facts.new}

proc {Solve Id Goal} {Facts.assertz Solutions solution(Id {Goal})} end

proc {Scheduler}
   for goal(Id Goal) in {Facts.takeAll Goals goal(_ _)} do {Solve Id Goal} end
end

proc {AwaitSolution Id ?Result}
   Other Goal
in
   if {Facts.takeNow Solutions solution(Id Result)} then skip
   elseif {Facts.takeNow Goals goal(Other Goal)} then
      {Solve Other Goal}
      {AwaitSolution Id Result}
   else {Facts.take Solutions solution(Id Result) _}
   end
end

fun {Both GoalA GoalB}
   Id = {NewName}
   {Facts.assertz Goals goal(Id GoalA)}
   B = {GoalB}
in
   if {Facts.takeNow Goals goal(Id _)} then {GoalA}#B else {AwaitSolution Id}#B end
end

fun {Fib N} if N < 2 then N else {Fib N - 1} + {Fib N - 2} end end

fun {ParallelFib N}
   if N =< Grain then {Fib N}
   else A#B = {Both fun {$} {ParallelFib N - 1} end fun {$} {ParallelFib N - 2} end} in A + B
   end
end

thread {Scheduler} end
{Show {ParallelFib Size}}
{Facts.close Goals}
