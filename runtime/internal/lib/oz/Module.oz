declare

fun {ApplyAll Table Functors}
   for F in Functors collect:Collect do
      {Collect case F of Url#Actual then {ApplyAt Table Url Actual} else {Boot.applyFunctor Table F unit} end}
   end
end

fun {ApplyAt Table Url F} {Boot.applyFunctor Table F {Boot.moduleKey Url unit}.1} end

fun {Module.link Urls} {Map Urls fun {$ Url} {Boot.linkModule Boot.rootTable Url unit} end} end

fun {Module.apply Functors} {ApplyAll Boot.rootTable Functors} end

% A message's url:Url or name:Name, or else unit.
fun {UrlIn Message}
   if {HasFeature Message url} then Message.url
   elseif {HasFeature Message name} then {Boot.nameUrl Message.name}
   else unit
   end
end

class Manager
   feat Table

   meth init self.Table = {NewDictionary} end

   meth link(?Linked <= _ url:_ <= unit name:_ <= unit) = Message
      Linked = {Boot.linkModule self.Table {UrlIn Message} unit}
      if {Not {HasFeature Message 1}} then {Value.makeNeeded Linked} end
   end

   meth apply(F ?Applied <= _ url:_ <= unit name:_ <= unit) = Message
      Applied = case {UrlIn Message}
                of unit then {Boot.applyFunctor self.Table F unit}
                [] Url then {ApplyAt self.Table Url F}
                end
   end

   meth enter(Entered url:_ <= unit name:_ <= unit) = Message
      {Boot.enterModule self.Table {UrlIn Message} unit Entered}
   end
end

Module.manager = Manager
