% Eight queens, none of which attacks another. Rows lists the row of each column's queen.
declare
fun {Queens N}
   proc {$ Rows}
      Rows = {FD.list N 1#N}
      {FD.distinct Rows}
      for Row in Rows  Column in 1..N do
         for Other in {List.drop Rows Column}  Apart in 1..N do
            {FD.distance Row Other '\\=:' Apart}
         end
      end
      {FD.distribute ff Rows}
   end
end
Solutions = {SearchAll {Queens 8}}
{Show {Length Solutions}}
{Show {SearchOne {Queens 8}}}
