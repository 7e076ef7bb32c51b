declare
proc {Pause Depth}
   {Coroutine.detach}
   {Show Depth}
end
proc {Walk}
   {Pause 7}
   {Show walked}
end
proc {Drive C}
   {Coroutine.call C}
   {Show driven}
end
{Drive {Coroutine.new Walk}}
{Show done}
