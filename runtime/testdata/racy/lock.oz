% The order in which threads get a lock shows in what it guards.
declare
\insert 'race.inc'
L = {NewLock}
Log = {NewCell nil}
in
{Race proc {$ T _} lock L then Rest = @Log in {Spin 1000} Log := T|Rest end end}
{Show @Log}
