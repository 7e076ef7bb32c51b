% Laziness and big integers: the 200,000th Hamming number.
functor
import
   System
define
   Scale = 1
   fun lazy {Times N Xs}
      case Xs of X|Xr then N*X|{Times N Xr} end
   end
   fun lazy {Merge Xs Ys}
      case Xs#Ys of (X|Xr)#(Y|Yr) then
         if X < Y then X|{Merge Xr Ys}
         elseif X > Y then Y|{Merge Xs Yr}
         else X|{Merge Xr Yr}
         end
      end
   end
   H = 1|{Merge {Times 2 H} {Merge {Times 3 H} {Times 5 H}}}
   {System.show {Nth H 200000*Scale}+0}
end
