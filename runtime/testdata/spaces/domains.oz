\insert 'prelude.inc'
declare
local X Y A in
   X :: 90#110 Y :: 48#53 A :: 0#10000 A =: X * Y
   {Show A#(A >: 4000)#(A :: 0#100)}
   X - 2*Y =: 11 {Show X#Y#A}
   X = 109 {Show Y#A}
end
local X = {FD.int [1 3#5 100#102]} R = FD.reflect in
   {Show [X {R.min X} {R.max X} {R.size X} {R.mid X} {R.nextLarger X 5} {R.nextSmaller X 3}]}
   {Show {R.dom X}#{R.domList X}#{R.dom 4}}
   {Show [{Value.status X} {IsKinded X} {IsFree X} {IsDet X} {FD.is X} {FD.is ~1} X == 2 X == a]}
   X :: compl([1 101]) {Show X}
   for Wrong in [proc {$} X = 2 end proc {$} X = a end proc {$} X :: 6#99 end proc {$} X :: ~1#5 end proc {$} X :: a end
                 proc {$} X + 1.5 =: 3 end proc {$} {FD.sum [X] '==' 3} end proc {$} {FD.sumC [1 2] [X] '=:' 3} end proc {$} X >: 200 end]
   do {Refused Wrong} end
   {Show X}
end
{Show [{FD.list 2 0#1} {FD.tuple t 1 3} {FD.record r [a] 1#2} {FD.decl}]}

% Unification joins domains and propagators.
local X Y Z Free in
   X :: 1#5 Y :: 4#9 Z =: Y + 1 X = Y Free = X {Show X#Free#Z}
   Free = 4 {Show Z}
end
local X Y in [X Y] ::: 1#5 {FD.distinct [X Y]} {Refused proc {$} X = Y end} end
local X Y in [X Y] ::: 0#10 {FD.distance X Y '>:' 8} {Show X} end
local I X in I :: [1 3] {FD.element I [5 6 7 8] X} {Show X} X = 7 {Show I} end
local X in X + X =: 8 {Show X} end
local X Y in {FD.times X Y 35} X >: 1 X <: Y {Show X#Y} end
{Show [{FD.plus 2 3} {FD.minus 7 3} {FD.times 2 3}]}

% Products beyond 64 bits.
local Xs = {FD.list 4 0#FD.sup} [A B C D] = Xs in
   A*B*C =: D*D*D A = 100000000 B = A C = A D = A {Show D}
end
local X = {FD.decl} Y = {FD.decl} in X*X*X*X =: Y*Y*Y*Y + 1 {Refused proc {$} X#Y = 100000000#100000000 end} end

% A thread waits for a domain to decide a test, and for a read-only operand.
local X = {FD.int 1#9} Test = thread X == 7 end in X <: 5 {Wait Test} {Show Test} end
local X Y Done in thread Y =: !!X + 1 Done = unit end X = 1 {Wait Done} {Show Y} end

fun {Order Strategy} {SearchAll proc {$ R} R = [{FD.int 1#3} {FD.int 1#2}] {FD.distribute Strategy R} end} end
for Strategy in [naive ff split generic(order:naive value:max) generic(order:fun {$ X Y} {FD.reflect.max X} > {FD.reflect.max Y} end value:mid)] do
   {Show {Map {Order Strategy} fun {$ [A B]} 10*A + B end}}
end
