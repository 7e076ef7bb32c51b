% Keys come and go while other threads list them.
declare
\insert 'race.inc'
D = {NewDictionary}
in
{Race proc {$ T Round}
         {Dictionary.put D Round mod 7 ({Dictionary.condGet D sum 0} + T)}
         {Dictionary.put D sum {FoldL {Dictionary.items D} Number.'+' 0} mod 1000003}
         {Dictionary.remove D (Round+T) mod 7}
      end}
{Show {Dictionary.entries D}}
