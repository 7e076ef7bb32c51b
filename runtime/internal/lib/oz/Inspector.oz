% There is no window, so options and messages about one are accepted and have no effect.
declare

class Viewer
   meth inspect(X) {Inspector.inspect X} end
   meth inspectN(_ X) {Inspector.inspect X} end
   meth otherwise(_) skip end
end

fun {Inspector.new _} {New Viewer create} end
Inspector.object = {New Viewer create}

proc {Inspector.inspectN _ X} {Inspector.inspect X} end
proc {Inspector.configure _ _} skip end
proc {Inspector.configureN _ _ _} skip end
proc {Inspector.close} skip end
