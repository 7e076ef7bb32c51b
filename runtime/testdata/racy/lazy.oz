% Whoever needs an element first has it computed, with what a cell then holds.
declare
\insert 'race.inc'
Latest = {NewCell 0}
fun lazy {Samples} @Latest|{Samples} end
Stream = {Samples}
in
{Race proc {$ T Round}
         Latest := if {IsNeeded {List.drop Stream Round-1}} then ~T else T end
         {Wait {Nth Stream Round}}
      end}
{Show {List.take Stream 20}}
