% The first thread to bind wins. The last round leaves its failures uncaught.
declare
\insert 'race.inc'
Winners = {MakeTuple winners 20}
in
{Race proc {$ T Round}
         if Round < 20 then
            try Winners.Round = won(T Round) catch failure(...) then skip end
         else
            thread Winners.Round = won(T Round) end
         end
      end}
{Wait Winners.20}
{Show Winners}
