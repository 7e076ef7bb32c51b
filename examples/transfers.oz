% Two transfers between the same accounts. Nearly every run prints [90 110].
declare
fun {NewAccount Id} account(id:Id guard:{NewLock} balance:{NewCell 100}) end

proc {Transfer From To Amount}
   lock From.guard then
      lock To.guard then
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
