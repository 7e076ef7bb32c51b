declare

% Unifying Old can block, and a builtin that blocks is run again. So that is a
% step of its own, or the exchange could happen twice.
proc {Array.exchange A I ?Old New}
   Previous = {Boot.arrayExchange A I New}
in
   Old = Previous
end
