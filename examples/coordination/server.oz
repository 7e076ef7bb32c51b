% A server that starts a thread for each request, so that a slow one holds up no other.
% The threads report back through a second database.
declare
Requests = {Facts.new}
Answers = {Facts.new}

proc {Serve}
   Id N
in
   if {Facts.take Requests square(Id N)} then
      thread {Delay 10 - N} {Facts.assertz Answers answer(Id N * N)} end
      {Serve}
   end
end

thread {Serve} end
for Id#N in [a#2 b#5 c#9] do {Facts.assertz Requests square(Id N)} end
for Id in [a b c] do Square in
   if {Facts.take Answers answer(Id Square)} then {Show Id#Square} end
end
{Facts.close Requests}
