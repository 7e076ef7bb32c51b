% Has every kind of wait, a collection, a failure and a deadlock. version1.trace is a run of it.
declare
Till = {NewLock}
Shelf = {NewLock}
Orders
Shop = {NewPort Orders}
proc {Clerk First Second}
   lock First then
      {Delay 20}
      lock Second then skip end
   end
end
fun lazy {Price} 3 end
fun {Stock N} if N == 0 then nil else item(N)|{Stock N-1} end end
Receipt
thread for Reply in Orders do Reply = {Price} + 1 end end
thread {Delay 5} lock Till then {Delay 5} end {Send Shop Receipt} end
thread {Delay 7} lock Till then skip end raise closed end end
{Wait Receipt}
for _ in 1..400 do _ = {Stock 1000} end
thread {Clerk Till Shelf} end
thread {Clerk Shelf Till} end
