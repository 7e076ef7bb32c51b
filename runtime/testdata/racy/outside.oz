% Threads share the random numbers and the input, and read the clock.
declare
\insert 'race.inc'
Input = {New Open.file init(name:stdin)}
Seen = {Record.map {MakeTuple seen 4} fun {$ _} {MakeTuple rounds 20} end}
in
{Race proc {$ T Round}
         Seen.T.Round = {OS.rand} mod 100#{Input read(list:$ size:1)}#{Property.get 'time.total'}
      end}
{Show Seen#{OS.time}#{OS.getPID}}
