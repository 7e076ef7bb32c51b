% Atom, Name, Bool, Chunk and ForeignPointer.
declare
\insert refuse.inc
{Show {AtomToString 'é€'}}
{Refuse fun {$} {AtomToString true} end}
{Refuse fun {$} {AtomToString "s"} end}
{Show {NewName} == {NewName}}
{Show [{And true true} {And false true} {Or false false} {Or true false}]}
{Refuse fun {$} {And false 1} end}
{Refuse fun {$} {Or true 1} end}
{Refuse fun {$} {Not nil} end}
C = {NewChunk c(k:1 2)}
{Show [C.k C.1 {HasFeature C z} C == C C == {NewChunk c(k:1 2)}]}
{Refuse fun {$} {NewChunk 1} end}
{Show {IsForeignPointer C}}
{Refuse fun {$} {ForeignPointer.toInt 1} end}
