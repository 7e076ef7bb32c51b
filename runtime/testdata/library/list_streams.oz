% List: output appears while the input is unfinished, and long lists are no trouble.
declare
fun lazy {From N} N|{From N+1} end
proc {Front Make}
   Two = {List.take thread {Make 1|2|3|4|End} end 2}
in
   {ForAll Two Wait} % a pair is bound before its head is computed
   {Show Two}
end
End
{Front fun {$ S} {Map S fun {$ X} X*X end} end}
{Front fun {$ S} {List.mapInd S Number.'+'} end}
{Front fun {$ S} {Filter S IsEven} end}
{Front fun {$ S} {Append S nil} end}
{Front fun {$ S} {List.subtract S 9} end}
{Front fun {$ S} {List.takeWhile S IsNat} end}
{Front fun {$ S} {List.partition S IsOdd $ _} end}
{Front fun {$ S} {List.zip S S Number.'*'} end}
{Front fun {$ S} {Merge S S Value.'<'} end}
End = nil

Naturals = {From 1}
{Show {List.take Naturals 3}}
{Show {IsDet {List.drop Naturals 3}}}
{Show {Nth {From 1} 20000}}

Long = {List.number 1 200000 1}
{Show {FoldR Long Number.'+' 0}}
{Show {Sort {Reverse Long} Value.'<'} == Long}
{Show {Flatten {FoldL Long fun {$ Inner X} [Inner X] end nil}} == Long}
{Show {Width {List.toTuple t thread {List.take {From 1} 20000} end}}}
