% Processes as storage: a binary search tree with one thread per node, 50,000 updates then as many searches.
functor
import
   System
define
   Scale = 1
   proc {Leaf Ms}
      case Ms
      of nil then skip
      [] search(_ V)|Mr then V = 0 {Leaf Mr}
      [] update(K V)|Mr then L R in
         thread {Leaf L} end
         thread {Leaf R} end
         {Node Mr K V L R}
      end
   end
   proc {Node Ms Key Val L R}
      case Ms
      of nil then L = nil R = nil
      [] M|Mr then
         if M.1 < Key then L1 in L = M|L1 {Node Mr Key Val L1 R}
         elseif M.1 > Key then R1 in R = M|R1 {Node Mr Key Val L R1}
         else
            case M
            of search(_ V) then V = Val {Node Mr Key Val L R}
            [] update(_ V) then {Node Mr Key V L R}
            end
         end
      end
   end
   fun {Keys N Seed}
      if N == 0 then nil
      else Next = Seed * 48271 mod 2147483647 in Next mod 1000000|{Keys N-1 Next}
      end
   end
   Ks = {Keys 50000*Scale 1}
   Root
   thread {Leaf {NewPort $ Root}} end
   for K in Ks do {Send Root update(K K mod 97)} end
   Found = {Map Ks fun {$ K} {Send Root search(K $)} end}
   {System.show {FoldL Found Number.'+' 0}}
end
