% String and VirtualString: number syntax, Unicode, and text that is not text.
declare
\insert refuse.inc
Cycle = &a|Cycle
{Show {Map ["~0" "0XfF" "~0b11" "007" "-12"] StringToInt}}
{Show {Filter ["~" "09" "0x" "0b2" "+1" "1_000" " 1" "1\n" "~~1" "0x~1" "1e3" "٣"] String.isInt}}
{Refuse fun {$} {StringToInt "1.5"} end}
{Refuse fun {$} {StringToInt twelve} end}
{Refuse fun {$} {StringToInt [a]} end}
{Refuse fun {$} {String.isInt 12} end}
{Show {Map ["1." "~1.5E~1" "2.0e2" "-2.5e-1"] StringToFloat}}
{Show {Filter ["" "1" "." ".5" "1.0e" "inf" "nan" "0x1.0p1" "1.0 " "1.0.0"] String.isFloat}}
{Refuse fun {$} {StringToFloat "x"} end}
{Refuse fun {$} {StringToFloat 1.0} end}
{Show {AtomToString {StringToAtom "é€"}}}
{Show [{String.isAtom nil} {String.isAtom [0]}]}
{Refuse fun {$} {StringToAtom [&a 0]} end}
{Refuse fun {$} {StringToAtom abc} end}
{Refuse fun {$} {StringToAtom Cycle} end}
{Show local T in thread T = "2" end {StringToInt &4|T} end}
{Show {IsString &a|b}}
{Show local After in {String.token ":" &: $ After}#After end}
{Refuse fun {$} {String.token a &: $ _} end}
{Show {String.tokens "::" &:}}
{Refuse fun {$} {String.tokens a &:} end}
local End Lines in
   thread Lines = {String.tokens &a|&\n|&b|End &\n} end
   {System.showInfo Lines.1}
   End = nil
end
{Show {VirtualString.length 'é'#"€"#~1}}
{Show {VirtualString.toAtom nil#'#'#~2.5}}
{Show {VirtualString.toString {ByteString.make "é"}#1}}
{Show local X in thread X = b end {VirtualString.toAtom a#X} end}
{Show {Map [Cycle [~1] &a|b {NewName}] IsVirtualString}}
{Show {VirtualString.length {FoldL {List.number 1 100000 1} fun {$ VS _} VS#x end nil}}}
{Refuse fun {$} {VirtualString.toString f(x)} end}
{Refuse fun {$} {VirtualString.toAtom a#[b]} end}
{Refuse fun {$} {VirtualString.length Cycle} end}
{System.showInfo {VirtualString.changeSign 1#~2#(~3.5#"-") '~'}}
{Refuse fun {$} {VirtualString.changeSign f(x) '~'} end}
