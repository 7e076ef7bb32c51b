% Five philosophers, whose forks are facts. The room lets in four at a time, so one of
% them always gets both forks. It stays shut until all five have been started.
declare
Forks = {Facts.new}
Room = {Semaphore.named room}
{Semaphore.set Room 0}

proc {Philosopher Left}
   Right = Left mod 5 + 1
in
   for _ in 1..3 do
      {Semaphore.acquire Room}
      {Facts.take Forks fork(Left) _}
      {Delay 5}
      {Facts.take Forks fork(Right) _}
      {Facts.assertz Forks fork(Left)}
      {Facts.assertz Forks fork(Right)}
      {Semaphore.release Room}
   end
end

for I in 1..5 do {Facts.assertz Forks fork(I)} end
Diners = for I in 1..5 collect:Collect do
            {Collect thread {Philosopher I} I end}
         end
{Semaphore.set Room 4}
{ForAll Diners Wait}
{Show fed(Diners)}
