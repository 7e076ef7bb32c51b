% List: building, asking, cutting and converting, at the edges.
declare
\insert refuse.inc
L = [a b c]
{Show {List.make 0}}
{Show {Map {MakeList 3} IsFree}}
{Refuse fun {$} {MakeList ~1} end}
{Refuse fun {$} {MakeList two} end}
{Show {List.withTail 0 end_}}
{Show {List.withTail 2 [z]}}
{Refuse fun {$} {List.withTail ~2 nil} end}
{Show {List.number 3 3 1}}
{Show {List.number 5 0 ~2}}
{Show {List.number 1 5 ~1}}
{Show {List.number {Pow 2 64} {Pow 2 64}+1 1}}
{Refuse fun {$} {List.number 1 5.0 1} end}
{Show {Append nil x}}
{Show {Append L L}}
{Refuse fun {$} {Append a|b L} end}
{Show {Reverse nil}}
{Refuse fun {$} {Reverse abc} end}
{Show {Flatten [nil [nil] [[a] b] c#[d]]}}
{Show {Flatten [a [b|c]]}}
{Show {Flatten leaf}}
{Show {Map [nil L a|b 1 "s"] IsList}}
{Refuse fun {$} {Length r(1)} end}
{Show [{Nth L 1} {Nth L 3}]}
{Refuse fun {$} {Nth L 0} end}
{Refuse fun {$} {Nth L 4} end}
{Refuse fun {$} {Nth L first} end}
{Refuse fun {$} {Nth 7 1} end}
{Show {List.last [z]}}
{Refuse fun {$} {List.last nil} end}
{Refuse fun {$} {List.last a|b} end}
{Show [{Member a nil} {Member a a|_} {Member 1 [1.0]}]}
{Refuse fun {$} {Member a b} end}
{Show [{List.sub nil nil} {List.sub [a a] L} {List.sub L L}]}
{Refuse fun {$} {List.sub L 1} end}
{Show [{List.isPrefix nil _} {List.isPrefix L [a b]} {List.isPrefix [a] a|_}]}
{Refuse fun {$} {List.isPrefix 1 L} end}
{Show {List.subtract L z}}
{Show {List.subtract [a a] a}}
{Refuse fun {$} {List.subtract 1 a} end}
{Show [{List.take L ~1} {List.take _ 0} {List.take a|b|_ 2}]}
{Refuse fun {$} {List.take L 1.0} end}
{Refuse fun {$} {List.take 1 1} end}
{Show [{List.drop L 0} {List.drop L 3} {List.drop a|b 1}]}
{Refuse fun {$} {List.drop 2 L} end}
for N in [0 2 9] do B in {Show {List.takeDrop L N $ B}#B} end
{Refuse fun {$} {List.takeDrop L x $ _} end}
{Show {List.toTuple t nil}}
{Show {List.toTuple '|' [h nil]}}
{Show {List.toTuple '#' L}}
{Refuse fun {$} {List.toTuple 1 L} end}
{Refuse fun {$} {List.toTuple t a|b} end}
{Show {List.toRecord r nil}}
{Show {List.toRecord r [2#b 1#a]} == r(a b)}
{Show {List.toRecord r [k#1 0#2 ~1#3]}}
{Refuse fun {$} {List.toRecord r [k#1 k#2]} end}
{Refuse fun {$} {List.toRecord r [k]} end}
{Refuse fun {$} {List.toRecord r [1.0#a]} end}
