% Reads and writes of one cell overlap, and so do exchanges on another.
declare
\insert 'race.inc'
Sum = {NewCell 0}
Log = {NewCell nil}
in
{Race proc {$ T _}
         Before = @Sum
         Rest
      in
         {Spin 500}
         Sum := (Before*3 + T) mod 1000003
         {Exchange Log Rest T|Rest}
      end}
{Show @Sum#@Log}
