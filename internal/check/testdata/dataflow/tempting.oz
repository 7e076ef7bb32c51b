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
---
declare S T in S = 1|2|T thread {ForAll S Browse} end
---
declare Xs Ys in thread Ys={Map Xs fun {$ X} X*X end} end {Browse Ys} Xs=1|2|_
---
functor import System define S P={NewPort S} in thread {Send P 1} end for M in S do {System.show M} end end
---
declare
proc {Gen I N S} if I =< N then S = I|{Gen I+1 N} end end
fun {Find S} case S of nil then no [] X|T then if X > 900 then X else {Find T} end end end
S=thread {Gen 1 1000} end {Show {Nth S 700}} {Show {Find S}} {Show {Member 800 S}} {Show {List.take S 600}}
---
declare
proc {Gen I N S} if I =< N then S = I|{Gen I+1 N} else S=nil end end
{Show {Length {Gen 1 1000}}}
---
declare
proc {Gen I N S E} if I =< N then T in S = I|T {Gen I+1 N T E} else S=E end end
S in {Gen 1 1000 S nil} {Show {Length S}}
---
declare
proc {Gen I S} T in S = I|T {Delay 10} {Gen I+1 T} end
S in thread {Gen 1 S} end {ForAll S Show}
---
declare A={NewLock} B={NewLock} T={NewCell 0}
proc {Await} if @T == 1 then skip else {Delay 5} {Await} end end
thread lock A then lock B then skip end end T:=1 end thread {Await} lock B then lock A then skip end end end
---
declare fun {Safe A B} try A div B catch _ then 0 end end {Show {Safe 1 0}+1}
---
declare proc {P A ?Ok ?V} try V = 1 div A Ok=true catch _ then Ok=false end end Ok V in {P 0 Ok V} if Ok then {Show V+1} end
---
declare R in try for X in [1 2 3] do if X==2 then raise found(X) end end end R=none catch found(Y) then R=Y end {Wait R}
---
declare fun {F X} if X<0 then raise neg end else X end end {Wait try [{F 1} {F ~1}] catch neg then nil end}
---
declare C={NewCell _}
proc {Gen I N S} if I =< N then T in S = I|T C:=T {Gen I+1 N T} end end
S in {Gen 1 1000 S} @C=nil {Show {Length S}}
---
declare proc {G S} A B in if {OS.rand}>0 then S=1|A A=2|B B=3|A end end S in {G S}
---
declare T={MakeTuple t 5} T.1=1 for I in 2..5 do T.I=T.(I-1)*2 end {Show T.5+1} {Record.forAll T Wait}
---
declare R in thread try R = 1 div 0 catch E then R={Value.failed E} end end try {Wait R} catch _ then skip end
---
declare
proc {Gen I S} if I =< 1000 then S = I|{Gen I+1} else {Application.exit 0} end end
{ForAll thread {Gen 1} end Show}
