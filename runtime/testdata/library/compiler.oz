% Compiler: values, environments, errors and interruption.
declare
Eval = Compiler.virtualStringToValue
proc {Refused VS}
   try {Show {Eval VS}}
   catch error(compiler(evalExpression _ First|_) ...) then {Show First.kind#First.line}
   [] E then {Show E}
   end
end
{Show {Eval "{Map [1 2] fun {$ X} X * "#10#" end}"}}
{Show {Eval "declare A = 1 declare B = A + 1 in A#B"}}
for I in 1..2 do {Show {Compiler.evalExpression "{Abs A} + Max" env('A':~I 'Max':10 'Unused':0) _}} end
local Out in _ = {Compiler.evalExpression "Out = bound unit" env('Out':Out) _} {Show Out} end
{ForAll ["1 +" "\nNowhere" "skip" "" "raise mine end" "\\insert 'no such file'\n1"] Refused}

Kill Started
thread {Wait Started} {Kill} end
{Show try {Compiler.evalExpression "Started = unit {Wait _} 1" env('Started':Started) Kill} catch E then E end}
{Kill}
{Show done}
