declare
fun {Digit} choice 1 [] 2 [] 3 end end
fun {Pairs} X = {Digit} Y = {Digit} in X < Y = true X#Y end
{Show {SearchOne Pairs}#{SearchAll Pairs}#{SearchOne fun {$} fail end}}

proc {Split R} X Y in R = X#Y [X Y] ::: 1#10 Y =: 10 - X - 2*Y {FD.distribute split R} end
{Show {SearchBest Split proc {$ Old New} Old.1 + Old.2 <: New.1 + New.2 end}}
{Show {Search.best.bab Split proc {$ Old New} Old.1 * Old.2 <: New.1 * New.2 end 1 _}}
{Show {Map {Search.allP Pairs 1 _} fun {$ P} {P} == {P} end}#{Map {Search.one.depthS Pairs 1 _} Space.merge}}

% Solutions on demand, of which there is no end.
fun {From N} choice N [] {From N+1} end end
local E = {New Search.object script(fun {$} {From 1} end)} in
   for _ in 1..3 do {Show {E next($)}} end
   {E script(Pairs)} {Show {E next($)}} {Show {E last($)}} {Show {E next($)}}
   {E script(Split proc {$ Old New} Old.2 >: New.2 end)} {Show {E last($)}}
end
local Kill Xs = thread {Search.all fun {$} {From 1} end 1 Kill} end in
   {Wait {Nth Xs 5}} {Kill} {Show {Length Xs} >= 5}
end

% An engine that makes its list lazily.
fun {Lazily Script}
   fun {Visit S Rest}
      case {Space.ask S} of failed then Rest [] succeeded then {Space.merge S}|Rest [] alternatives(N) then {Each S 1 N Rest} end
   end
   fun lazy {Each S I N Rest}
      if I == N then {Space.commit S I} {Visit S Rest}
      else Later = {Each S I+1 N Rest} Copy = {Space.clone S} in {Space.commit Copy I} {Visit Copy Later}
      end
   end
in
   {Visit {Space.new Script} nil}
end
local Xs = {List.take {Lazily fun {$} {From 1} end} 4} in {ForAll Xs Wait} {Show Xs} end

local E = {New Search.parallel init(localhost:2)} in
   {Show {E all(Pairs $)}}
   {Show {Length {E one(functor export Script define Script = Pairs end $)}}}
end
