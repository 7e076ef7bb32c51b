declare

fun {OneSecond} 1000 end

% Halt is unbound while a loop runs, and binding it ends that loop.
class Repeater
   prop locking
   attr Action:dummyRep Final:finalRep Interval:OneSecond LastDelay:1000 Limit:~1 Left:~1 Halt:unit

   meth setRepAll(action:A <= dummyRep final:F <= finalRep delay:D <= 1000 delayFun:DF <= unit number:N <= ~1)
      Repeater,setRepAction(A)
      Repeater,setRepFinal(F)
      Repeater,setRepNum(N)
      if DF == unit then Repeater,setRepDelay(D) else Repeater,setRepDelayFun(DF) end
   end

   meth setRepAction(A <= dummyRep) Action := A end
   meth setRepFinal(F <= finalRep) Final := F end
   meth setRepDelay(D <= 1000) lock LastDelay := D Interval := fun {$} D end end end
   meth setRepDelayFun(DF <= OneSecond) lock LastDelay := ~1 Interval := DF end end
   meth setRepNum(N <= ~1) lock Limit := N Left := N end end

   meth getRep(action:?A <= _ final:?F <= _ delay:?D <= _ delayFun:?DF <= _ number:?N <= _ actual:?Actual <= _)
      A#F#D#DF#N#Actual = lock @Action#@Final#@LastDelay#@Interval#@Limit#@Left end
   end

   meth go
      Halted
   in
      if lock if {IsDet @Halt} then Halt := Halted true else false end end then
         try Repeater,Loop(Halted) finally Halted = unit end
      end
   end

   meth stop lock @Halt = unit Left := @Limit end end

   meth dummyRep skip end
   meth finalRep skip end

   % The alarm is set first, so that the action's own time is part of the delay.
   meth Loop(Halted)
      if {IsDet Halted} then skip
      elseif lock @Left end == 0 then {self stop} Repeater,Perform(@Final)
      else
         Pause = {lock @Interval end}
         Next = {Alarm Pause}
      in
         lock LastDelay := Pause end
         Repeater,Perform(@Action)
         lock if @Left > 0 andthen {IsFree Halted} then Left := @Left - 1 end end
         {WaitOr Next Halted}
         Repeater,Loop(Halted)
      end
   end

   meth Perform(What) if {IsProcedure What} then {What} else {self What} end end
end

Time.repeat = Repeater
