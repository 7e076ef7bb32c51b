% Stream pipeline: the sieve of Eratosthenes with one filter thread per prime up to 50,000.
functor
import
   System
define
   Scale = 1
   fun {From N Max}
      if N > Max then nil else N|{From N+1 Max} end
   end
   fun {Drop P Xs}
      case Xs
      of nil then nil
      [] X|Xr then if X mod P == 0 then {Drop P Xr} else X|{Drop P Xr} end
      end
   end
   fun {Sieve Xs}
      case Xs of nil then nil [] P|Xr then P|{Sieve thread {Drop P Xr} end} end
   end
   {System.show for _ in 1..Scale sum:Add do {Add {Length {Sieve thread {From 2 50000} end}}} end}
end
