% Relations and constraints fail and leave variables unbound by design. None of these has a warning.
declare
fun {Crust} choice thin [] thick end end
fun {Topping} choice olive [] anchovy [] pepper end end
proc {Pizza ?P}
   C = {Crust} T = {Topping}
in
   if C == thin andthen T == anchovy then fail end
   P = pizza(C T)
end
{Show {Search.base.all Pizza}}
---
declare
proc {Join ?A ?B ?C}
   choice A = nil B = C
   [] X Ar Cr in A = X|Ar C = X|Cr {Join Ar B Cr}
   end
end
{Show {SearchAll proc {$ S} X Y in S = X#Y {Join X Y [1 2 3]} {Wait X} end}}
local Whole in {Join [1] [2] Whole} {Show {Length Whole}} end
---
% The engine is somewhere else, and a clash is how a candidate is turned down.
functor
export Even Never
define
   fun {Digit} choice 0 [] 1 [] 2 [] 3 end end
   proc {Even ?D} D = {Digit} D mod 2 = 0 end
   proc {Never _} Colour in Colour = red Colour = green end
end
---
declare
proc {Apart A B} (A == B) = false end
proc {Same} X in X = 1 {Apart X 1} end
proc {Try} choice {Same} [] skip end end
---
declare
proc {Coins Sol}
   Twos Fives Count
in
   Sol = coins(twos:Twos fives:Fives)
   thread 2*Twos + 5*Fives =: 31 end
   Twos + Fives =: Count
   ~Twos + 1 <: Fives
   Sol ::: 0#20
   {FD.distribute ff Sol}
   {Show Count + 1}
end
{Show {SearchOne Coins}}
---
local Width Height Area in
   Width * Height =: Area
   thread {Show Area + 0} end
   [Width Height] ::: 1#9
   Width = 3 Height = 4
end
---
declare
fun {Queens N}
   proc {$ Rows}
      Ups = {FD.list N 1#2*N}
   in
      Rows = {FD.list N 1#N}
      {FD.distinct Rows}
      for Row in Rows Up in Ups I in 1..N do Row + I =: Up end
      {FD.distinct Ups}
      {FD.distribute naive Rows}
   end
end
{Show {Length {SearchAll {Queens 5}}}}
---
local A B Sum Larger in
   {FD.plus A B Sum}
   Larger = (A >: B)
   A :: 1#1 {FD.int 2#2 B}
   if Larger == 0 then {Show Sum} end
end
---
local X Kind in
   thread cond X = leaf then Kind = small [] L R in X = node(L R) then Kind = L#R else Kind = other end end
   X = leaf
   {Wait Kind}
end
---
local X Y in
   thread or X = 1 Y = one [] X = 2 Y = two end end
   thread not X = 1 end end
   X = 2
   {Wait Y}
end
---
declare
proc {Size Xs ?N} dis Xs = nil then N = 0 [] Xr M in Xs = _|Xr then N = M + 1 {Size Xr M} end end
local N in {Size [a] N} {Wait N} end
---
declare
fun {Explore S Rest}
   case {Space.ask S}
   of failed then Rest
   [] succeeded then {Space.merge S}|Rest
   [] alternatives(N) then {Branches S 1 N Rest}
   end
end
fun lazy {Branches S I N Rest}
   if I > N then Rest
   else Copy = {Space.clone S} in
      {Space.commit Copy I}
      {Explore Copy {Branches S I+1 N Rest}}
   end
end
{Show {Explore {Space.new proc {$ R} X in X = 1 X = 2 R = X end} nil}}
---
local Root S in
   S = {Space.new proc {$ R} {Wait R} end}
   {Space.inject S proc {$ R} R = 1 end}
   {Space.merge S Root}
   {Show Root + 1}
end
---
declare
proc {Sentence S0 ?Tree}
   S1 Who Does
in
   Tree = s(Who Does)
   {Word [cat dog] S0 S1 Who}
   {Word [runs naps] S1 nil Does}
end
proc {Word Ws S0 S ?W} {Among W Ws} S0 = W|S end
proc {Among ?X Ys} choice Ys = X|_ [] Yr in Ys = _|Yr {Among X Yr} end end
proc {Impossible ?X} fail end
{Show {SearchAll proc {$ T} {Sentence _ T} end}}
