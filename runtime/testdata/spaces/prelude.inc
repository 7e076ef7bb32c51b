declare
proc {Refused P}
   try {P} {Show accepted}
   catch error(kernel(type _ _ _ _ _) ...) then {Show type}
   [] error(Kernel=kernel(Kind ...) ...) then {Show if Kind == globalState then Kernel.2 else Kind end}
   [] failure(...) then {Show failure}
   end
end
fun {Verbose S} A = {Space.askVerbose S} in case A of suspended(_) then suspended else A end end
