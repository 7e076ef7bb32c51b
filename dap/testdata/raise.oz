declare
proc {Fail Why} raise Why end end
in
try {Fail first} catch _ then skip end
{Fail second}
