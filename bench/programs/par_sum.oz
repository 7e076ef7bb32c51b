% Parallel, no allocation: 8 threads each count through 5 million integers.
functor
import
   System
define
   Scale = 1
   fun {Sum I Max Acc}
      if I > Max then Acc else {Sum I+1 Max Acc + I mod 7} end
   end
   Parts = {Map {List.number 0 7 1}
            fun {$ T} thread {Sum T*5000000*Scale+1 (T+1)*5000000*Scale 0} end end}
   {System.show {FoldL Parts Number.'+' 0}}
end
