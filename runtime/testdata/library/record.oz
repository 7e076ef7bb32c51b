% Record and Tuple: a result is always the same record that one could write.
declare
\insert refuse.inc
Big = {Pow 2 70}
Key = {NewName}
Cycle = a|Cycle
{Show {Arity r(b:0 Big:0 2:0 ~1:0 'B':0)}}
{Show [{Arity a} {Arity [1]} {Label [1]} {Width [1]} {Label unit} {Width unit}]}
{Refuse fun {$} {Arity 1} end}
{Refuse fun {$} {Label 1.0} end}
{Refuse fun {$} {Width {NewCell 0}} end}
{Show {MakeRecord '|' [2 1]}}
{Refuse fun {$} {MakeRecord r [a a]} end}
{Refuse fun {$} {MakeRecord 1 [a]} end}
{Refuse fun {$} {MakeRecord r [1.0]} end}
{Refuse fun {$} {MakeRecord r a} end}
{Refuse fun {$} {MakeRecord r Cycle} end}
{Show local F T in thread F = a end thread T = [b] end {Arity {MakeRecord r F|T}} end}
{Show [{Record.clone a} {Record.clone t(1 k:2)}]}
{Show {Adjoin a(a b c:1) b(4 b:3 c:2)}}
{Show [{Adjoin a(1) b} {Adjoin a b(1)} {Adjoin a b}]}
{Show {Adjoin t(2:nil) '|'(h)} == [h]}
{Show {Adjoin [h] t} == t(h nil)}
{Show {Adjoin r(x:1) s(x:2)}}
{Refuse fun {$} {Adjoin a 1} end}
{Show {AdjoinAt t(a 3:c) 2 b} == t(a b c)}
{Show {AdjoinAt [a] 1 b}}
{Show {AdjoinAt r(a:1 c:3) b 2}}
{Show {AdjoinAt r Key 1}.Key}
{Show {AdjoinAt r(Big:1) {Pow 2 70} 2}.Big}
{Refuse fun {$} {AdjoinAt r 1.0 x} end}
{Show {AdjoinList a(b:1 c:2) [d#3 c#4 d#5]}}
{Show {AdjoinList a nil}}
{Refuse fun {$} {AdjoinList a [b]} end}
{Show {Record.subtract t(a b k:c) k} == t(a b)}
{Show {Record.subtract [a] 2}}
{Show {Record.subtract t(a) 1}}
{Refuse fun {$} {Record.subtract t f(x)} end}
{Show {Record.subtractList t(a b c) [3 1 1 z]}}
{Refuse fun {$} {Record.subtractList t a} end}
{Show [{Record.toList a} {Record.toListInd a} {Record.toList [a]}]}
{Refuse fun {$} {Record.toList 1} end}
{Show {Dictionary.entries {Record.toDictionary r(x k:y)}}}
{Show {Record.waitOr r(_ b:1)}}
{Show local X in thread {Delay 1} X = 0 end {Record.waitOr _#X#_} end}
{Show {Record.waitOr r(k:{ByNeed fun {$} 1 end})}}
{Refuse fun {$} {Record.waitOr a} end}
{Refuse fun {$} {MakeTuple t ~1} end}
{Refuse fun {$} {MakeTuple 1 1} end}
{Show {Tuple.append t(h) '|'(nil)}}
{Show {Tuple.append [a] a#b}}
{Refuse fun {$} {Tuple.append a r(k:1)} end}
{Show local A = {Tuple.toArray t} in {Array.low A}#{Array.high A} end}
{Refuse fun {$} {Tuple.toArray r(k:1)} end}
