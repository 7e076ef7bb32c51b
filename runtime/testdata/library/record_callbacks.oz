% Record: traversals of literals, lists and mixed arities, and what they refuse.
declare
\insert refuse.inc
R = r(b:4 2:2 ~1:1 a:3)
fun {Never _} raise called end end
fun {Pair A B} A#B end
{Show {Record.foldR R fun {$ X Xs} X|Xs end nil}}
{Show {Record.mapInd R fun {$ K _} K end}}
{Show {Record.map [1] fun {$ X} f(X) end}}
{Show {Record.map unit Never}}
{Show {Record.filter R fun {$ _} false end}}
{Show {Record.filter t(1 3 4) IsOdd} == t(1 3)}
{Show {Record.dropWhile t(1 2) IsOdd}}
{Show local No in {Record.partition e Never $ No}#No end}
{Show {Record.zip a(x:1) b(y:2) Pair}}
{Show {Record.zip R t(p q) Pair}}
{Refuse fun {$} {Record.zip R 1 Pair} end}
{Refuse fun {$} {Record.zip 1 R Pair} end}

% The first field of the result can be read while the second is awaited.
Late
{Show thread {Record.map t(1 Late) Number.'~'} end.1}
Late = 0

proc {Expect Name Args}
   try {Procedure.apply Record.Name 7|Args} {Show accepted(Name)}
   catch error(kernel(type Who _ record 1 _) ...) then
      if Who \= {VirtualString.toAtom 'Record.'#Name} then {Show misnamed(Name Who)} end
   end
end
for N in [forAll forAllInd] do {Expect N [Never]} end
for N in [map mapInd all allInd some someInd filter filterInd
          takeWhile takeWhileInd dropWhile dropWhileInd] do
   {Expect N [Never _]}
end
for N in [foldL foldLInd foldR foldRInd
          partition partitionInd takeDropWhile takeDropWhileInd] do
   {Expect N [Never _ _]}
end
{Show done}
