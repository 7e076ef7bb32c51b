declare proc {Guarded N} R in if N > 0 then R = 1 end if N > 5 then {Show R + 1} end end
---
declare fun {Sign N} R in if N < 0 then R = ~1 elseif N == 0 then R = 0 elseif N > 0 then R = 1 end R + 0 end
---
declare fun {Order A B} R in if A < B then R = 1 end if A >= B then R = 2 end R + 0 end
---
declare fun {Flag B} R in if B then R = 1 end if {Not B} then R = 2 end R + 0 end
---
local X in X = 1 try X = 2 catch failure(...) then skip end end
---
declare proc {Clash} X in X = 1 X = 2 end in try {Clash} catch _ then skip end
---
local X Y in X = p(1 Y) X = p(_ 2) {Show Y + 1} end
---
local X in if {IsDet X} then {Show X + 1} end end
---
local X in {ByNeed proc {$ Y} Y = 1 end X} {Show X + 1} end
---
declare X in {Show X + 1}
declare Y in X = 1
---
declare proc {Give P} X in {P X} {Wait X} end
---
declare fun {Step [A B] X} C = A + X in [C B] end
---
declare fun {Dot Xs Ys} {Length Xs} = {Length Ys} {List.zip Xs Ys Number.'*'} end
---
declare proc {Down N ?R} if N == 0 then R = done else {Down N-1 R} end end
R in {Down 100000 R} {Wait R}
---
local X in for I in 1..9 break:Stop do X = I {Stop} end {Wait X} end
---
declare proc {Ints N Xs} case Xs of X|Xr then X = N {Ints N+1 Xr} end end
Xs A in thread {Ints 0 Xs} end Xs = A|_ {Wait A}
---
local X in
   % ozls:ignore never-bound, to park this thread
   {Wait X}
end
