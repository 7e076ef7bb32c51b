declare

fun {Space.merge S}
   case {Boot.merge S} of Root#Inner#Outer then Inner = Outer Root end
end
