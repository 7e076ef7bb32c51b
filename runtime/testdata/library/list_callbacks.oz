% List: callbacks run in order, stop early, and are never called for nil.
declare
\insert refuse.inc
fun {Never _} raise called end end
fun {Traced X} {Show X} X < 2 end
fun {Pair A B} A#B end
{Show [{Map nil Never} {Filter nil Never} {List.takeWhile nil Never} {List.dropWhile nil Never}]}
{Show [{FoldL nil Never z} {FoldR nil Never z} {FoldLTail nil Never z} {FoldRTail nil Never z}]}
{Show {AllTail nil Never}}
{Show {Map [1 2] Traced}}
{Show {All [1 2 3] Traced}}
{Show {Some [3 1 0] Traced}}
{Show {List.takeWhile [1 2 0] Traced}}
{Show {FoldR [a b] fun {$ X N} {Show X} N+1 end 0}}
{Show {List.dropWhile [1 3] IsOdd}}
{Show local B in {List.takeDropWhile [1 3] IsOdd $ B}#B end}
{Show local B in {List.partition nil IsOdd $ B}#B end}
{Show {List.zip nil nil Pair}}
{Refuse fun {$} {List.zip [1] nil Pair} end}
{Refuse fun {$} {List.zip nil [1] Pair} end}
{Refuse fun {$} {List.zip 1 [1] Pair} end}
{Show {Sort [1#a 0#b 1#c 0#d] fun {$ X Y} X.1 =< Y.1 end}}
{Show {Sort [1#a 0#b 1#c 0#d] fun {$ X Y} X.1 < Y.1 end}}
{Refuse fun {$} {Sort 2|1 Value.'<'} end}
{Show {Merge [1] nil Value.'<'}}
{Refuse fun {$} {Merge [1] x Value.'<'} end}

% Every traversal refuses a non-list under its own name.
proc {Expect Name Args}
   try {Procedure.apply List.Name oops|Args} {Show accepted(Name)}
   catch error(kernel(type Who _ list 1 _) ...) then
      if Who \= {VirtualString.toAtom 'List.'#Name} then {Show misnamed(Name Who)} end
   end
end
for N in [forAll forAllInd forAllTail forAllTailInd] do {Expect N [Never]} end
for N in [map mapInd all allInd allTail allTailInd some someInd filter filterInd
          takeWhile takeWhileInd dropWhile dropWhileInd] do
   {Expect N [Never _]}
end
for N in [foldL foldLInd foldR foldRInd foldLTail foldLTailInd foldRTail foldRTailInd
          partition partitionInd takeDropWhile takeDropWhileInd] do
   {Expect N [Never _ _]}
end
{Show done}
