% Opposite orders of locking deadlock in some round, or never.
declare
\insert 'race.inc'
Locks = locks({NewLock} {NewLock})
in
{Race proc {$ T Round}
         lock Locks.(T mod 2 + 1) then
            {Spin 300}
            lock Locks.((T+1) mod 2 + 1) then {Show T#Round} end
         end
      end}
