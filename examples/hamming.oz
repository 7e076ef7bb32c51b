% The numbers with no prime factor above 5, as an endless stream defined by itself.
% Only the part that is needed is ever computed.
declare
fun lazy {Scale Factor X|Xr} Factor*X|{Scale Factor Xr} end

fun lazy {Merge Xs=X|Xr Ys=Y|Yr}
   if X < Y then X|{Merge Xr Ys}
   elseif Y < X then Y|{Merge Xs Yr}
   else X|{Merge Xr Yr}
   end
end

Hamming = 1|{Merge {Scale 2 Hamming} {Merge {Scale 3 Hamming} {Scale 5 Hamming}}}
{Show {List.take Hamming 15}}
{Show {Nth Hamming 1691}}
