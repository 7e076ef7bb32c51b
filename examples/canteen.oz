% A program to watch with `ozdbg tui`. Cooks keep a till busy for ever, while
% three diners, each taking the left fork first, deadlock after two seconds.
declare
Orders
Till = {NewPort Orders}
Takings

proc {Cashier Orders Total Totals}
   case Orders of order(Price Receipt)|Later then Rest in
      Receipt = paid
      Totals = Total + Price|Rest
      {Cashier Later Total + Price Rest}
   end
end

proc {Cook Price}
   Soup = {Map {List.number 1 50000 * Price 1} fun {$ Pea} Pea * Pea end}
in
   {Wait {Send Till order({Length Soup} div 50000 $)}}
   {Delay 40 * Price}
   {Cook Price}
end

proc {Diner Left Right}
   lock Left then
      {Delay 2000}
      lock Right then {System.showInfo "a diner eats"} end
   end
end

[A B C] = [{NewLock} {NewLock} {NewLock}]
thread {Cashier Orders 0 Takings} end
for Price in 1..3 do thread {Cook Price} end end
Meals = {Map [A#B B#C C#A] fun {$ Left#Right} thread {Diner Left Right} done end end}

{System.showInfo "the canteen is open"}
{Browse Takings}
{ForAll Meals Wait}
