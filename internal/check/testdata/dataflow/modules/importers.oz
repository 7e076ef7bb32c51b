functor import Bank System define {System.showInfo {Bank.audit {Bank.open 0}}} end %! never-bound: .*one branch
---
functor import Bank(fwd:F back:B) define thread {F} end thread {B} end end %! lock-order
---
functor import B at 'Bank.ozf' System define {System.show {Length {B.range 1 3}}} end %! never-bound: .*never closed
---
functor import Bank define O={New Bank.account init} R in {O get(R)} {Wait R} end %! never-bound
---
functor import Bank define {Bank.transfer 1} end %! arity
---
functor import Bank export Go define proc {Go} R={Bank.audit {Bank.open 0}} in {Wait R} end end %! never-bound
---
functor import Bank export Go define proc {Go} thread {Bank.fwd} end {Bank.back} end end %! lock-order
---
functor import Bank export Go define {Wait {Bank.audit {Bank.open 0}}} Go=1 end %! never-bound
---
functor import Bank export Go define proc {Go} S in {Bank.range 1 3 S} {Wait {Length S}} end end %! never-bound: .*never closed
---
functor import Bank export Go define proc {Go} {Bank.transfer 1} end end %! arity
---
functor import Config define {Wait {Config.get}} end %! never-bound: .*V
---
functor import Bank System define A={Bank.open 1} in {System.showInfo {Bank.audit A}} {Wait {Bank.balance A}} end
---
functor import Config export N define N={Config.get} end
---
functor import Config export N define N in {Send Config.port ask(N)} {Wait N} end
---
functor import Config define F=init in {Config.F 1} {Wait {Config.get}} if {HasFeature Config get} then skip else {Wait _} end end
---
functor import CycA CycB define {Wait {CycA.f}} {Wait {CycB.g}} end
---
functor import Late Config define {Config.init 2} {Wait Late.x} end
---
functor import Config Missing define {Missing.setup} {Wait {Config.get}} end %! undefined: .*no file
