\insert 'prelude.inc'
declare
fun {Kind X} cond X = nil then empty [] H T in X = H|T then pair(H) else other end end
{Show [{Kind nil} {Kind [1]} {Kind 5}]}
local X Result = thread {Kind X} end in {Delay 1} {Show {IsDet Result}#{IsDet X}} X = 7|_ {Wait Result} {Show Result} end
{Refused proc {$} cond 1 = {Abs 2} then skip end end}

local X Y in
   thread or X = 1 Y = one [] X = 2 Y = two end end
   X = 2 {Show Y == two}
end
local X = 3 in or X = 1 then {Show no} [] Z in Z = X + 1 then {Show Z} end end
local Y in or skip [] Y = 1 end {Show {IsDet Y}} end
{Refused proc {$} or fail [] fail end end}

{Refused proc {$} not fail end end}
{Refused proc {$} not X in X = 1 end end}
local X Done in thread not X = 1 end Done = unit end X = 2 {Wait Done} {Show differs} end

proc {Concat Xs Ys Zs}
   dis Xs = nil Ys = Zs then skip [] X Xr Zr in Xs = X|Xr Zs = X|Zr then {Concat Xr Ys Zr} end
end
{Show {Concat [1 2] [3]}}
{Show {SearchAll proc {$ R} Xs Ys in R = Xs#Ys {Concat Xs Ys [a b]} end}}
{Show {Length {Concat {List.number 1 300 1} nil}}}

% Guards inside a search, where they are cloned while they wait.
{Show {SearchAll proc {$ R} X Y in
                    R = X#Y
                    thread not X = 2 end end
                    thread Y = cond X = 1 then first else later end end
                    choice X = 1 [] X = 2 [] X = 3 end
                 end}}

% Guards with constraints are decided by domains.
local X Y Result in
   [X Y] ::: 0#10
   thread Result = cond X <: Y then less else notLess end end
   X :: 0#3 Y :: 4#10 {Wait Result} {Show Result#X#Y}
end
local X Y in
   X :: 0#10 Y :: 0#10
   thread or X + 6 =<: Y [] Y + 6 =<: X end end
   X = 7 {Show Y \= 2}
end
