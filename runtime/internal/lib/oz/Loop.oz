declare

proc {Loop.'for' From To Step P}
   {Boot.expectInts 'Loop.for' [From To Step P] 3}
   if Step > 0 then {Rise From To Step P} else {Fall From To Step P} end
end

proc {Rise I To Step P}
   if I =< To then {P I} {Rise I+Step To Step P} end
end

proc {Fall I To Step P}
   if I >= To then {P I} {Fall I+Step To Step P} end
end

fun {Loop.forThread From To Step F Start}
   {Boot.expectInts 'Loop.forThread' [From To Step F Start] 3}
   {Accumulate From To Step F Start}
end

fun {Accumulate I To Step F Sofar}
   if (if Step > 0 then I =< To else I >= To end) then
      {Accumulate I+Step To Step F {F Sofar I}}
   else Sofar
   end
end

proc {Loop.multiFor Ranges P}
   {Nest 'Loop.multiFor' Ranges nil fun {$ _ Indices} {P Indices} unit end unit _}
end

fun {Loop.multiForThread Ranges F Start}
   {Nest 'Loop.multiForThread' Ranges nil F Start}
end

% Outer holds the indices of the enclosing loops, innermost first.
fun {Nest Name Ranges Outer F Start}
   case Ranges of nil then {F Start {Reverse Outer}}
   [] (From#To#Step)|Inner andthen {IsInt From} andthen {IsInt To} andthen {IsInt Step} then
      {Accumulate From To Step fun {$ Sofar I} {Nest Name Inner I|Outer F Sofar} end Start}
   else raise {Boot.typeError Name [Ranges] 'list of From#To#Step' 1} end
   end
end
