% `local T in S = X|T ... end` makes T inside its pair, before the block's statements run.
declare
proc {Copy Xs Ys}
   case Xs of nil then Ys = nil [] X|Xr then Yr in Ys = X|Yr {Copy Xr Yr} end
end
{Show {Copy [1 2 3]}}

% Two streams at once; a tail that is bound first; a head that is the other tail.
proc {Both X As Bs} Ar Br in Br = [b] As = X|Ar Bs = Ar|Br Ar = nil end
local As Bs in {Both a As Bs} {Show As#Bs} end

% A head that is declared after its tail, in code that is emitted twice.
proc {Late Fail Ys}
   try if Fail then raise oops end end
   finally Yr Y in Y = Fail Ys = Y|Yr Yr = nil
   end
end
{Show {Late false}}
local Ys in try {Late true Ys} catch oops then {Show Ys} end end

% Against a list that exists, the equation reads its tail, or fails.
fun {Rest X Xs} Xr in Xs = X|Xr Xr end
{Show {Rest 1 [1 2]}}
{Show try {Rest 2 [1 2]} catch failure(...) then failed end}

% The pair is its own tail's value, and each turn of a loop has its own.
local X = 7 Xr in {Wait X} Xr = X|Xr {Show {List.take Xr 2}} end
local Start End = {NewCell Start} in
   for I in 1..3 do Next in @End = I|Next End := Next end
   @End = nil
   {Show Start}
end

% In a space the tail is the space's own.
{Show {SearchAll proc {$ Xs} X = choice 1 [] 2 end in {Copy [X X] Xs} end}}
