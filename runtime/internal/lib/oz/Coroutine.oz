declare

% Each `finally` makes an exception leave the coroutine by an instruction of its
% own, which can wait at a gate.
proc {RunProcedure P _}
   try {P} finally skip end
   {Boot.endCoroutine unit}
end

proc {RunFunction F First}
   {Boot.endCoroutine try {F First} finally skip end}
end

proc {ExpectArity Feature P Count}
   if {Not ({IsProcedure P} andthen {ProcedureArity P} == Count)} then
      raise {Boot.typeError Feature [P] {VirtualString.toAtom 'procedure/'#Count} 1} end
   end
end

fun {Coroutine.new P}
   {ExpectArity 'Coroutine.new' P 0}
   local C = {Boot.newCoroutine RunProcedure P false} in
      {Coroutine.call C}
      C
   end
end

proc {Coroutine.system P}
   {ExpectArity 'Coroutine.system' P 0}
   {Coroutine.call {Boot.newCoroutine RunProcedure P true}}
end

fun {Coroutine.create F}
   {ExpectArity 'Coroutine.create' F 2}
   {Boot.newCoroutine RunFunction F false}
end
