% Sleepers wake among busy threads.
declare
\insert 'race.inc'
Log = {NewCell nil}
proc {Note X} Rest in {Exchange Log Rest X|Rest} end
Sleepers = {Map [1 2 3] fun {$ Time} thread {Delay Time} {Note woke(Time)} unit end end}
in
{Race proc {$ T _} {Note T} end}
{ForAll Sleepers Wait}
{Show @Log}
