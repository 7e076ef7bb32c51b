% An observer sees which of two threads finishes each round first.
declare
\insert 'race.inc'
Marks = {Record.map {MakeTuple marks 4} fun {$ _} {MakeTuple rounds 20} end}
Winners = thread
             for Round in 1..20 collect:Collect do
                {WaitOr Marks.1.Round Marks.4.Round}
                {Collect {Record.waitOr Marks.2.Round#Marks.3.Round}#{IsDet Marks.1.Round}}
             end
          end
in
{Race proc {$ T Round} Marks.T.Round = unit end}
{Wait {Length Winners}}
{Show Winners}
