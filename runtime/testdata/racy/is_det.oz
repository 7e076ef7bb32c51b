% Each thread counts how far its neighbour has come.
declare
\insert 'race.inc'
Marks = {Record.map {MakeTuple marks 4} fun {$ _} {MakeTuple rounds 20} end}
in
{Race proc {$ T Round}
         Neighbour = {Record.toList Marks.(T mod 4 + 1)}
      in
         Marks.T.Round = {Length {Filter Neighbour IsDet}}
      end}
{Show Marks}
