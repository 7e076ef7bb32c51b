% A long `case` is indexed, and must still try its clauses in order.
declare
Token = {NewName}
fun {Sort X}
   case X
   of a then atom
   [] f(1) then fOne
   [] f(Y) andthen Y > 5 then fBig
   [] All=f(_) then All
   [] f(_ _) then fPair
   [] 7 then seven
   [] 1.5 then float
   [] unit then nothing
   [] nil then empty
   [] [_] then single
   [] _|_ then longer
   [] 100000000000000000000 then huge
   [] b then afterHuge
   [] g(k:_ ...) then open
   [] !Token then token
   else other
   end
end
for X in [a f(1) f(9) f(2) f(1 2) 7 1.5 unit nil [1] [1 2] 100000000000000000000 b g(1 k:2) Token 8 c f(1 2 3) Sort] do
   {Show {Sort X}}
end
local Late Result = thread {Sort Late} end in {Delay 1} Late = 7 {Wait Result} {Show Result} end
try {Sort {Value.failed broken} _} catch E then {Show E} end
try raise e end catch a then skip [] b then skip [] c then skip [] d then skip [] e then {Show caught} end
try case z of a then skip [] b then skip [] c then skip [] d then skip [] e then skip end
catch error(kernel(noElse ...) ...) then {Show noElse} end
