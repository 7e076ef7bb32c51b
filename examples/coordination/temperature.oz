% One thread logs temperatures while two others read the log as it grows.
% Reading leaves the facts there, so each sees them all. Closing the log ends both lists.
declare
Log = {Facts.new}

fun {Readings} {Map {Facts.readAll Log temp(_)} fun {$ temp(T)} T end} end

Highest = thread {FoldL {Readings} Max 0} end
All = thread {Readings} end

for T in [18 21 25 23] do
   {Delay 2}
   {Facts.assertz Log temp(T)}
end
{Facts.close Log}
{Wait Highest}
{Show readings({Length All})}
{Show highest(Highest)}
