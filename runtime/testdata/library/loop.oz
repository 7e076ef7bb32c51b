% Loop: empty, falling and nested ranges.
declare
\insert refuse.inc
fun {Push Xs X} X|Xs end
{For 3 3 1 Show}
{For 11 1 ~5 Show}
{For 1 2 ~1 Show}
{Refuse fun {$} {For 1 2 1.0 Show} unit end}
{Show {ForThread 2 1 1 Push nil}}
{Show {ForThread 1 1000000 1 Number.'+' 0}}
{Refuse fun {$} {ForThread a 1 1 Push nil} end}
{Loop.multiFor nil Show}
{Loop.multiFor [1#2#1 1#0#1] Show}
{Show {Loop.multiForThread [1#2#1 5#4#~1] Push nil}}
{Refuse fun {$} {Loop.multiFor [1#2] Show} unit end}
{Refuse fun {$} {Loop.multiForThread [1#2#x] Push nil} end}
