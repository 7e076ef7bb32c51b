% Each withdrawal checks the balance and then lowers it, but nothing holds the two together.
% A plain run almost never shows it: try `ozdbg explore`.
declare
Balance = {NewCell 100}
fun {Withdraw Amount}
   if @Balance >= Amount then
      Balance := @Balance - Amount
      paid
   else refused
   end
end
Results = [thread {Withdraw 70} end thread {Withdraw 60} end]
in
{ForAll Results Wait}
if Results == [paid paid] then raise overdrawn end end
{Show @Balance}
