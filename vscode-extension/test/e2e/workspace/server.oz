declare
proc {Tick}
   {Delay 100}
   {Tick}
end
{Show started}
{Tick}
