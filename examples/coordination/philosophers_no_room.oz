% The philosophers without their room: each takes the left fork, and they deadlock.
declare
Forks = {Facts.new}

proc {Philosopher Left}
   Right = Left mod 5 + 1
in
   for _ in 1..3 do
      {Facts.take Forks fork(Left) _}
      {Delay 5}
      {Facts.take Forks fork(Right) _}
      {Facts.assertz Forks fork(Left)}
      {Facts.assertz Forks fork(Right)}
   end
end

for I in 1..5 do {Facts.assertz Forks fork(I)} end
Diners = for I in 1..5 collect:Collect do
            {Collect thread {Philosopher I} I end}
         end
{ForAll Diners Wait}
{Show fed(Diners)}
