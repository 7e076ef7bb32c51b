% Five philosophers share five forks, and each takes the left one first.
% They wait for one another before reaching right, so this always deadlocks.
declare
Seats = 5
Forks = {MakeTuple forks Seats}
Raised = {MakeTuple raised Seats}

proc {Philosopher Seat Left Right}
   lock Left then
      Raised.Seat = unit
      {Record.forAll Raised Wait}
      lock Right then
         {System.showInfo "philosopher "#Seat#" eats"}
      end
   end
end

for Seat in 1..Seats do Forks.Seat = {NewLock} end

Meals = for Seat in 1..Seats collect:Collect do
           {Collect thread
                       {Philosopher Seat Forks.Seat Forks.(Seat mod Seats + 1)}
                       done
                    end}
        end
{ForAll Meals Wait}
{System.showInfo "everyone has eaten"}
