% Messages arrive in the order of sending, whatever that was.
declare
\insert 'race.inc'
Stream
P = {NewPort Stream}
Received = thread {List.take Stream 80} end
in
{Race proc {$ T _} {Send P T} end}
{Wait {Length Received}}
{Show Received}
