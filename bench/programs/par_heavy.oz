% Parallel, allocation-heavy: 8 threads build and drop binary trees beside one long-lived tree.
functor
import
   System
define
   Scale = 1
   fun {Build D}
      if D == 0 then leaf else node({Build D-1} {Build D-1}) end
   end
   fun {Count T}
      case T of leaf then 1 [] node(L R) then 1 + {Count L} + {Count R} end
   end
   fun {Churn N Acc}
      if N == 0 then Acc else {Churn N-1 Acc + {Count {Build 12}}} end
   end
   Kept = {Build 19}
   Parts = {Map {List.number 1 8 1} fun {$ _} thread {Churn 200*Scale 0} end end}
   Total = {FoldL Parts Number.'+' 0}
   {System.show Total + {Count Kept}}
end
