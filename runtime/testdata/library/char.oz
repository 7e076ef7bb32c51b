% Char: Latin-1 as the documents have it, and the rest of Unicode alike.
declare
\insert refuse.inc
{Show {Map [0 255 256 0x10FFFF 0x110000 {Pow 2 70}] IsChar}}
{Show {Map "éÉλΛ€" Char.type}}
{Show {Map [0 9 127 160 215 0x4E2D] Char.type}}
{Show {Map [&a &\t &  160 127 &€] Char.isPrint}}
{Show {Map [&a &\t &  160 127 &€] Char.isGraph}}
{Show {Map [&\t &\v &\f &\r 160 0] Char.isSpace}}
{Show {Map [0 31 32 127 159 160] Char.isCntrl}}
{Show {Map [&0 &9 178 0x663] Char.isDigit}}
{Show {Map "FfGg" Char.isXDigit}}
{Show {Char.isAlpha 0x4E2D}}
{System.showInfo {Map "éλß1" Char.toUpper}}
{System.showInfo {Map "ÉΛ1" Char.toLower}}
{Show {Char.toAtom 0}}
{Show {AtomToString {Char.toAtom &€}}}
{Refuse fun {$} {Char.isLower a} end}
{Refuse fun {$} {Char.toUpper ~1} end}
{Refuse fun {$} {Char.toAtom "a"} end}
