% Each thread mixes one slot into the next.
declare
\insert 'race.inc'
A = {NewArray 0 2 1}
in
{Race proc {$ T Round} {Put A (Round+1) mod 3 ({Get A Round mod 3}*3 + T) mod 1000003} end}
{Show {Array.toRecord slots A}}
