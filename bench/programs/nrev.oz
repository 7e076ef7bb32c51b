% Lists and binding: naive reverse of 1,000 elements, 60 times (30 million reductions).
functor
import
   System
define
   Scale = 1
   fun {App Xs Ys}
      case Xs of nil then Ys [] X|Xr then X|{App Xr Ys} end
   end
   fun {NRev Xs}
      case Xs of nil then nil [] X|Xr then {App {NRev Xr} [X]} end
   end
   fun {Repeat N Xs Sum}
      if N == 0 then Sum
      else Ys = {NRev Xs} in {Repeat N-1 Ys Sum+Ys.1}
      end
   end
   {System.show {Repeat 60*Scale {List.number 1 1000 1} 0}}
end
