\insert 'prelude.inc'
declare
% A binding of an outer variable is seen only inside, and the outside decides it.
local X Y
   Agrees = {Space.new proc {$ R} X = f(1 Y) R = X.1 end}
   Differs = {Space.new proc {$ R} X = f(2 _) end}
in
   {Show {Verbose Agrees}#{Verbose Differs}#{IsDet X}}
   X = f(1 Y)
   {Show {Space.ask Agrees}#{Space.ask Differs}#{IsDet Y}}
   {Show {Space.merge Agrees}}
end

% Merging tells the outside what the space had bound.
local X Y Z S = {Space.new proc {$ R} X = 1|Y Y = Z R = done end} in
   {Show {Verbose S}}
   {Wait {Space.merge S}}
   Z = nil
   {Show X#{Space.ask S}}
   {Refused proc {$} {Space.merge S _} end}
end
local X S = {Space.new proc {$ _} X = 1 end} in
   {Wait {Space.askVerbose S}} {Space.kill S} X = 2
   {Refused proc {$} {Space.merge S _} end}
end

% Two outer variables are equal inside, until they are outside too.
local X Y S = {Space.new proc {$ R} X = Y R = X == Y end} in
   {Show {Verbose S}} Y = X {Show {Space.ask S}#{Space.merge S}}
end

% Merely naming an outer variable leaves a space stable.
local X S = {Space.new proc {$ R} L in L = X R = got(L) end} in
   {Show {Space.ask S}}
   local R = {Space.merge {Space.clone S}} in X = 5 {Show R} end
end

% The library sees what the space has bound.
local Xs Text
   S = {Space.new proc {$ R} Xs = [3 1 2] Text = "bc" R = {List.toTuple t 0|Xs}#{String.toAtom &a|Text} {Show inside(Xs)} end}
in
   {Show {Verbose S}} {Show outside(Xs)} {Show {Space.merge S}}
end

% An outer lazy value is computed outside, once, where it may change state.
local Runs = {NewCell 0} Lazy = {ByNeedFuture fun {$} Runs := @Runs + 1 7 end} in
   {Show {SearchAll fun {$} choice Lazy + 1 [] Lazy + 2 end end}#@Runs}
end
local Broken = {ByNeedFuture fun {$} raise oops end end} in
   {Show {SearchAll fun {$} try {Wait Broken} no catch oops then caught end end}}
end

% A stream from outside.
local Stream P = {NewPort Stream}
   S = {Space.new fun {$} Sum = {FoldL {List.takeWhile Stream IsInt} Number.'+' 0} in Sum end}
in
   for I in 1..100 do {Send P I} end {Send P stop}
   {Show {Space.ask S}#{Space.merge S}}
end

% Through three levels.
local X
   fun {Nest N} if N == 0 then X + 1 else {SearchOne fun {$} {Nest N-1} end}.1 end end
   S = {Space.new fun {$} {Nest 3} end}
in
   {Show {Verbose S}} X = 1 {Show {Space.ask S}#{Space.merge S}}
end
