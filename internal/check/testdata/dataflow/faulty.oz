declare proc {Uncalled N} R in if N > 0 then R = 1 end
   {Show R + 1} end %! never-bound: .*one branch
---
declare class C meth init skip end meth get(K ?R) if K == a then R = 1 end end end
O = {New C init} X in {O get(b X)}
{Wait X} %! never-bound
---
declare class C attr n:0 meth init skip end meth take(?R) if @n > 0 then R = @n end end end
X in {{New C init} take(X)}
{Wait X} %! never-bound
---
local R = point(x:1 y:_) in
   {Show R.x + R.y} %! never-bound
end
---
functor import System define Name
   {System.showInfo "hello "#Name} %! never-bound
end
---
declare proc {Count N ?S} if N > 0 then T in S = N|T {Count N-1 T} end end
S = thread {Count 3} end in
for X in S do {Show X} end %! never-bound: .*never closed
---
declare S P = {NewPort S} in
thread for M in S do case M of ask(_)#_ then skip end end end
{Wait {Port.sendRecv P ask(1)}} %! never-bound
---
local Sum in for I in 1..3 do
   Sum = I %! bound-twice
end end
---
local A B in A = B A = p(1 2)
   B = p(1 3) %! bound-twice: a part of
end
---
local X in X = "yes"
   X = "no" %! bound-twice
end
---
declare fun {F} X Y
   proc {Set} X = 1 end in
   Y = X + 1 %! waits-on-itself
   {Set} Y end
---
local
   A = B + 1 %! waits-on-itself
   B = 2
in {Show A} end
---
local X Y Z in
   X = thread Y + 1 end %! deadlock: 3 threads
   Y = thread Z + 1 end
   Z = thread X + 1 end
end
---
declare A = {NewLock} B = {NewLock}
proc {Both L M} lock L then
   lock M then skip end end end %! lock-order
in thread {Both A B} end {Both B A}
---
declare fun {Twice F X}
   {F {F X}} end %! arity
in {Show {Twice fun {$ A B} A + B end 1}}
---
{Show {Map [1] proc {$ X} {Show X} end}} %! arity
---
declare class C meth init(A) {Show A} end end in
_ = {New C init(1 2)} %! arity: the method init
---
declare proc {Log ?Line} {Show Line + 1} end %! wrong-mode
---
declare class C meth init skip end meth get(?R) R = 1 end end O = {New C init} X in
{Wait X} %! waits-on-itself
{O get(X)}
---
declare proc {Use F} X in
   {Wait X} %! waits-on-itself
   X = {F 1} end
---
declare S P = {NewPort S} X in thread for ask(R) in S do R = 1 end end
{Wait X} %! waits-on-itself
{Send P ask(X)}
---
declare S P={NewPort S} in {Send P 1} {Send P 2} {Show {Length S}} %! never-bound: .*port's stream
---
declare
class Acc prop locking attr b meth init b:=0 end meth add(N) lock b := @b+N end end meth give(O N) lock b := @b-N {O add(N)} end end end %! lock-order: .*the lock of X and the lock of Y
X={New Acc init} Y={New Acc init}
thread {X give(Y 1)} end thread {Y give(X 1)} end
---
declare
Forks = {MakeTuple f 3}
for I in 1..3 do Forks.I = {NewLock} end
for I in 1..3 do thread lock Forks.I then lock Forks.(I mod 3 + 1) then {Show I} end end end end %! lock-order: 3 threads
---
declare
proc {Div A B ?R} try R = A div B catch _ then {Show oops} end end
{Show {Div 1 0}+1} %! never-bound: .*R, which an exception
---
declare
proc {Get K ?V} if K == a then V = 1 else raise missing end end end
V in try {Get b V} catch missing then {Show no} end {Show V+1} %! never-bound: .*V, which an exception
---
declare X in X = "yes" X = "no" %! bound-twice: X is bound to "no", but it is already "yes"
---
declare
proc {Gen I N S} if I =< N then T in S = I|T {Gen I+1 N T} end end
fun {Sum S A} case S of nil then A [] X|T then {Sum T A+X} end end %! never-bound: .*never closed
S in thread {Gen 1 100000 S} end {Show {Sum S 0}}
---
functor import Application System define
proc {Gen I N S} T in if I =< N then S = I|T {Gen I+1 N T} else skip end end
S N={String.toInt {Application.getArgs plain}.1} in thread {Gen 1 N S} end for X in S do {System.show X} end {System.show done} end %! never-bound: .*never closed
---
declare
proc {Gen I N S} if I =< N then S = I|{Gen I+1 N} end end
{Show {FoldL thread {Filter thread {Gen 1 5000} end IsOdd} end Number.'+' 0}} %! never-bound: .*never closed
