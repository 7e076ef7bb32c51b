\insert 'prelude.inc'
declare
class Counter
   prop locking
   attr n:0
   meth init skip end
   meth add(K) n := @n + K end
   meth get($) @n end
   meth pick lock n := @n + choice 1 [] 2 end end end
end
C = {NewCell 0} D = {NewDictionary} A = {NewArray 1 1 0} O = {New Counter init} L = {NewLock} P = {NewPort _} B = {BitArray.new 1 2}

% Outside state can be read, and not changed.
{Show {SearchAll fun {$}
                    for Change in [proc {$} C := 1 end proc {$} {Exchange C _ 1} end proc {$} D.k := 1 end proc {$} {Dictionary.put D k 1} end
                                   proc {$} A.1 := 1 end proc {$} {O add(1)} end proc {$} lock L then skip end end proc {$} {Send P m} end
                                   proc {$} {BitArray.set B 1} end proc {$} {Facts.new _} end proc {$} {OS.system "exit" _} end]
                    do {Refused Change} end
                    @C#{O get($)}#A.1#{System.onToplevel}
                 end}}

% Each clone has its own state.
{Show {SearchAll fun {$}
                    Cell = {NewCell 0} Dict = {NewDictionary} Arr = {NewArray 1 1 0} Obj = {New Counter init} Bits = {BitArray.new 1 3}
                    Stream Port = {NewPort Stream}
                    K = choice 1 [] 2 [] 3 end
                 in
                    Cell := @Cell + K Dict.K := x Arr.1 := Arr.1 + K {Obj add(K)} {BitArray.set Bits K} {Send Port K}
                    r(@Cell {Dictionary.keys Dict} Arr.1 {Obj get($)} {BitArray.toList Bits} Stream.1)
                 end}}

% A choice inside a lock, for which another thread waits.
{Show {SearchAll fun {$}
                    Obj = {New Counter init} Guard = {NewLock} Inside Done
                 in
                    thread {Wait Inside} lock Guard then {Obj add(10)} end Done = unit end
                    lock Guard then Inside = unit {Obj pick} {Obj pick} end
                    {Wait Done} {Obj get($)}
                 end}}

% State that is merged out can be changed outside, and each solution has its own.
local [C1 C2] = {SearchAll fun {$} Own = {NewCell 0} in choice Own [] Own end end} in C1 := 5 {Show @C1#@C2#(C1 == C2)} end

% Outer things keep their identity; cycles and sharing survive a copy.
local Name = {NewName} in
   for Same#Cyclic#(X#Y) in {SearchAll fun {$} Loop V in Loop = a|V|Loop choice V = 1 [] V = 2 end [C Refused Name Counter]#Loop#local Z in Z#Z end end} do
      X = 1 {Show (Same == [C Refused Name Counter])#Cyclic.2.2.2.1#Y}
   end
end

% Lazy values, thread handles and delays inside a space.
{Show {SearchAll fun {$}
                    fun lazy {From N} N|{From N+1} end
                    Xs = {From 1} Me = {Thread.this} Go Helper
                 in
                    thread Helper = {Thread.this} {Wait Go} end
                    {Wait Xs.2} {Wait Helper} {Delay 1}
                    local K = choice 2 [] 4 end in Go = unit {Thread.join Helper} {Nth Xs K}+0#(Me == {Thread.this}) end
                 end}}

% A value of the library that is first made from inside a space.
{Show {SearchAll fun {$} {IsObject {New BaseObject noop}} end}#{IsClass BaseObject}}
