% ByteString and BitString: bounds, encodings and widths that cross a word.
declare
\insert refuse.inc
B = {ByteString.make "aé"}
Empty = {ByteString.make nil}
{Show [{ByteString.length B} {ByteString.get B 1} {ByteString.length Empty}]}
{Show {ByteString.toString B}}
{Show {ByteString.toString {ByteString.slice B 0 2}}}
{Show {ByteString.toStringWithTail B tail}}
{Show {ByteString.toStringWithTail Empty tail}}
{Show {ByteString.slice B 3 3} == Empty}
{Show {ByteString.append Empty B} == B}
{Show [{ByteString.strchr B 0 169} {ByteString.strchr B 3 &a}]}
{Show [{ByteString.cmp Empty B} {ByteString.cmp B B} {ByteString.cmp B Empty}]}
{Refuse fun {$} {ByteString.get B 3} end}
{Refuse fun {$} {ByteString.get B ~1} end}
{Refuse fun {$} {ByteString.slice B 2 1} end}
{Refuse fun {$} {ByteString.slice B 0 4} end}
{Refuse fun {$} {ByteString.strchr B 4 &a} end}
{Refuse fun {$} {ByteString.strchr B 0 256} end}
{Refuse fun {$} {ByteString.length "abc"} end}
{Refuse fun {$} {ByteString.make f(x)} end}

X = {BitString.make 70 [69 0 64 0]}
Y = {BitString.make 70 [1 64]}
{Show {BitString.toList X}}
{Show {BitString.toList {BitString.'and' X Y}}}
{Show {BitString.toList {BitString.'or' X Y}}}
{Show {Length {BitString.toList {BitString.'not' X}}}}
{Show {BitString.nega {BitString.nega X}} == X}
{Show {BitString.toList {BitString.put X 64 false}}#{BitString.get X 64}}
{Show {BitString.make 3 nil} == {BitString.make 4 nil}}
{Show {BitString.toList {BitString.nega {BitString.make 0 nil}}}}
{Show [{IsBitString X} {IsBitString B} {IsByteString X}]}
{Refuse fun {$} {BitString.make ~1 nil} end}
{Refuse fun {$} {BitString.make 2 [2]} end}
{Refuse fun {$} {BitString.make 2 [a]} end}
{Refuse fun {$} {BitString.get X 70} end}
{Refuse fun {$} {BitString.put X ~1 true} end}
{Refuse fun {$} {BitString.put X 1 1} end}
{Refuse fun {$} {BitString.conj X {BitString.make 1 nil}} end}
{Refuse fun {$} {BitString.width B} end}
