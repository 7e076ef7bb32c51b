declare

fun {VirtualString.changeSign VS Sign}
   if {IsVirtualString VS} then {Resign VS Sign}
   else raise {Boot.typeError 'VirtualString.changeSign' [VS Sign] virtualString 1} end
   end
end

fun {Resign VS Sign}
   if {IsInt VS} andthen VS < 0 orelse {IsFloat VS} andthen VS < 0.0 then Sign#~VS
   elseif {IsTuple VS} andthen {Label VS} == '#' then
      {Record.map VS fun {$ Part} {Resign Part Sign} end}
   else VS
   end
end
