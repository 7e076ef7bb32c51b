% What compiled code calls for a value of the library that each machine makes once.
declare

fun {Boot.once Key Make}
   case {Boot.claim Key}
   of new(X) then if {System.onToplevel} then X = {Make} else {Boot.startOutside Make X} {Wait X} end X
   [] old(X) then {Wait X} X
   end
end
