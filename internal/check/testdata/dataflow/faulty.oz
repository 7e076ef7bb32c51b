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
