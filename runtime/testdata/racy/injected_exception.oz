% The exception lands somewhere in a loop that touches nothing shared.
declare
\insert 'race.inc'
proc {Count N}
   Next = try {Spin 100} N+1 catch stop then raise stoppedAt(N) end end
in
   {Count Next}
end
Victim Reached
in
thread
   try Victim = {Thread.this} {Count 0}
   catch E then Reached = E
   end
end
{Wait Victim}
{Race proc {$ _ _} skip end}
{Thread.injectException Victim stop}
{Wait Reached}
{Show Reached}
