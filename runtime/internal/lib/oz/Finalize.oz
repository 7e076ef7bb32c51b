declare

% A lazy computation costs no thread until the collector makes it needed.
proc {WhenLost X Handler}
   Lost
   fun lazy {Finalizer} {Handler Lost} unit end
in
   {Boot.whenLost X Lost {Finalizer}}
end

proc {ExpectArity Feature Args P Count}
   if {Not (Count == 1 andthen {IsObject P} orelse {IsProcedure P} andthen {ProcedureArity P} == Count)} then
      raise {Boot.typeError Feature Args {VirtualString.toAtom 'procedure/'#Count} {Length Args}} end
   end
end

proc {Finalize.register X Handler}
   {Wait X}
   {ExpectArity 'Finalize.register' [X Handler] Handler 1}
   {WhenLost X Handler}
end

fun {Finalize.guardian Handler}
   {ExpectArity 'Finalize.guardian' [Handler] Handler 1}
   proc {$ X} {WhenLost X Handler} end
end

proc {Finalize.everyGC P}
   {ExpectArity 'Finalize.everyGC' [P] P 0}
   {WhenLost {NewCell unit} proc {$ _} {Finalize.everyGC P} {P} end}
end

proc {Finalize.postmortem X P Y}
   if {Not {IsPort P}} then raise {Boot.typeError 'Finalize.postmortem' [X P Y] port 2} end end
   {WhenLost X proc {$ _} {Send P Y} end}
end
