\insert 'prelude.inc'
declare
proc {Double} {Mailbox.produce 2 * {Mailbox.consume}} {Double} end
Doubler = {Spawn Double}
{Show {Mailbox.sendReceive Doubler 21}}
for I in 1..3 do {Mailbox.send Doubler I} end
{Show {Map [1 2 3] fun {$ _} {Mailbox.receive Doubler} end}}

% An outbox outlives its thread, and a message is not copied.
local X T = {Spawn proc {$} {Mailbox.produce reply(X)} end} in
   {Thread.join T}
   {Mailbox.receive T} = reply(yes)
   {Show X}
end

local Me = {Thread.this} in
   for I in 1..4 do thread {Mailbox.send Me I} end end
   {Show {Sort {Map [1 2 3 4] fun {$ _} {Mailbox.consume} end} Value.'<'}}
end

% A message goes back to the front if its receiver is terminated.
local T = {Parked proc {$} {Mailbox.receive Doubler _} end} in
   {Thread.suspend T}
   {Mailbox.send Doubler 5}
   {Show {Mailbox.sendReceive Doubler 6}}
   {Thread.terminate T} {Thread.resume T} {Thread.join T}
   {Show {Mailbox.sendReceive Doubler 7}}
end
{Refused proc {$} {Mailbox.sendReceive nobody 1 _} end}
