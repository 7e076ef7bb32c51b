% An account is a thread that serves a port, so eight tellers need no lock.
% When the program ends the account still waits for a message. That is idle, not a hang.
declare
fun {NewAccount}
   Requests
   fun {Serve Balance Request}
      case Request
      of deposit(Amount) then Balance + Amount
      [] balance(Reply) then Reply = Balance
      end
   end
in
   thread _ = {FoldL Requests Serve 0} end
   {NewPort Requests}
end

Account = {NewAccount}

fun {Teller}
   for Amount in 1..100 do {Send Account deposit(Amount)} end
   done
end

Shifts = for _ in 1..8 collect:Collect do {Collect thread {Teller} end} end
{ForAll Shifts Wait}
{System.showInfo "the balance is "#{Send Account balance($)}}
