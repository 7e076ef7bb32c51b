% Objects, locks and dictionaries: 8 threads post 200,000 entries each to one locked ledger.
functor
import
   System
define
   Scale = 1
   class Ledger
      prop locking
      attr total accounts
      meth init total := 0 accounts := {NewDictionary} end
      meth post(Account Amount)
         lock
            total := @total + Amount
            {Dictionary.put @accounts Account {Dictionary.condGet @accounts Account 0} + Amount}
         end
      end
      meth summary($) @total#{Dictionary.get @accounts 7} end
   end
   L = {New Ledger init}
   Done = for T in 1..8 collect:Collect do
             {Collect thread
                         for I in 1..200000*Scale do {L post(I mod 1000 T)} end
                         unit
                      end}
          end
   {ForAll Done Wait}
   {System.show {L summary($)}}
end
