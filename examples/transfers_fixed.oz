% Two transfers between the same accounts. Each takes the lock of the lower number first.
declare
fun {NewAccount Id} account(id:Id guard:{NewLock} balance:{NewCell 100}) end

proc {Transfer From To Amount}
   First#Second = if From.id < To.id then From#To else To#From end
in
   lock First.guard then
      lock Second.guard then
         (From.balance) := @(From.balance) - Amount
         (To.balance) := @(To.balance) + Amount
      end
   end
end

A = {NewAccount 1}
B = {NewAccount 2}
Done = [thread {Transfer A B 30} unit end
        thread {Transfer B A 20} unit end]
{ForAll Done Wait}
{Show [@(A.balance) @(B.balance)]}
