functor import Agent export Open Transfer Balance Audit Lock1 Lock2 Fwd Back Range Account define
   Lock1={NewLock} Lock2={NewLock}
   proc {Fwd} lock Lock1 then lock Lock2 then skip end end end
   proc {Back} lock Lock2 then lock Lock1 then skip end end end
   fun {Open N} {Agent.new N fun {$ B M} case M of balance(R) then R=B B [] audit(R) then if B>0 then R=ok end B [] add(K) then B+K end end} end
   proc {Transfer A B} {Send A add(~1)} {Send B add(1)} end
   proc {Balance A R} {Send A balance(R)} end
   fun {Audit A} R in {Send A audit(R)} R end
   proc {Range I N S} if I=<N then S=I|{Range I+1 N} end end
   class Account meth init skip end meth get(R) skip end end
end
