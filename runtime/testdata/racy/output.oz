% Threads print to both streams.
declare
\insert 'race.inc'
in
{Race proc {$ T Round}
         if Round mod 5 == 0 then {System.showError T#' '#Round}
         elseif Round mod 2 == 0 then {Browse T#Round}
         else {System.printInfo T#' '}
         end
      end}
