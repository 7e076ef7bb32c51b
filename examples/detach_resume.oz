% Detach, resume, detach: components hand over to each other, and a detach goes back to the main one.
declare
proc {Main}
   proc {Report Who}
      {System.showInfo Who#": X is "#{Coroutine.state X}#", Y is "#{Coroutine.state Y}}
   end
   proc {First}
      {Coroutine.detach}
      {Report "X"}
      {Coroutine.resume Y}
      {Report "X"}
   end
   proc {Second}
      {Coroutine.detach}
      {Report "Y"}
      {Coroutine.detach}
   end
   X = {Coroutine.new First}
   Y = {Coroutine.new Second}
in
   {Report "main"}
   {Coroutine.resume X}
   {Report "main"}
   {Coroutine.resume X}
   {Report "main"}
end

{Coroutine.system Main}
