% There is no window, so messages about one are accepted and have no effect.
declare

class Viewer
   meth browse(X) {Browser.browse X} end
   meth otherwise(_) skip end
end

Browser.'class' = Viewer
Browser.object = {New Viewer init}

proc {Browser.close} skip end
