declare

proc {Run Steps ?Result}
   case Steps
   of [Last#Args] then {Procedure.apply Last {Append Args [Result]}}
   [] (Piece#Args)|Later then {Procedure.apply Piece Args} {Run Later Result}
   end
end

fun {Compiler.virtualStringToValue VS} {Run {Boot.compile VS env}} end

% The lock keeps Kill from reaching the thread once it has moved on.
proc {Compiler.evalExpression VS Env ?Kill ?X}
   Evaluator = {Thread.this}
   Running = {NewCell true}
   Guard = {NewLock}
in
   try
      proc {Kill}
         lock Guard then
            if Running := false then {Thread.injectException Evaluator interrupt} end
         end
      end
      X = {Run {Boot.compile VS Env}}
   finally
      lock Guard then Running := false end
   end
end
