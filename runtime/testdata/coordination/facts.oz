\insert 'prelude.inc'
declare
fun {All Db} {Facts.close Db} Xs = {Facts.readAll Db _} in {Wait {Length Xs}} {Facts.open Db} Xs end

% Order, and matching that binds nothing when it fails.
local Db = {Facts.new} X Y in
   {Facts.assertz Db p(1 b)} {Facts.assertz Db p(2 c)} {Facts.asserta Db p(1 a)}
   {Show {All Db}}
   {Show {Facts.readNow Db p(X z)}#{IsDet X}}
   {Show {Facts.readNow Db p(X X)}#{IsDet X}}
   {Show {Facts.read Db p(1 X)}#X}
   {Show {Facts.take Db p(Y c)}#Y}
   {Show {Facts.takeNow Db p(2 _)}#{Facts.takeNow Db p(1 a)}#{All Db}}
   {Show Db#{Value.type Db}#{Facts.is Db}#{Facts.is {Mutex.new}}}
end

% A fact is a copy, with variables of its own, and each reader gets another.
local Db = {Facts.new} X A B in
   {Facts.assertz Db same(1 0)} {Facts.assertz Db same(X X)} {Facts.assertz Db same(2 0)}
   X = 9
   {Show {Facts.read Db same(2 A)}#A#{Facts.read Db same(3 B)}#B}
   {Show {Facts.takeNow Db same(4 5)}#{Facts.takeNow Db same(4 4)}#{Facts.takeNow Db same(4 4)}}
end

% Keys of every sort, and facts that are lazy, long or cyclic.
local Db = {Facts.new} C = {NewCell 0} Ring = a|b|Ring Long = {List.number 1 2000 1}
   fun lazy {Late} 7 end
   fun {Keys} [a 1 1.5 1.0e300 {Pow 10 30} f(1) f(2) [1] C Show {ByteString.make "ab"} unit] end
in
   {List.forAllInd {Keys} proc {$ I K} {Facts.assertz Db k(K I)} end}
   {Show {Map {Reverse {Keys}} fun {$ K} I in {Facts.takeNow Db k(K I) true} I end}}
   for X in [Ring Long {Late}] do Y in {Facts.assertz Db v(X)} {Show {Facts.take Db v(Y)}#(X == Y)} end
end

% Waiters are served in order, and a reader leaves the fact for the next.
local Db = {Facts.new} R A B Z in
   _ = {Parked proc {$} Z = {Facts.take Db other} end}
   for X#Get in [R#Facts.read A#Facts.take B#Facts.take] do _ = {Parked proc {$} {Get Db n(X) true} end} end
   {Facts.assertz Db n(1)} {Facts.assertz Db n(2)}
   {Facts.close Db}
   {ShowAll [R A B Z]}
   {Facts.assertz Db n(3)}
   {Show {Facts.take Db n(_)}#{Facts.take Db n(_)}}
   {Facts.open Db}
   thread {Delay 2} {Facts.assertz Db n(4)} end
   {Show {Facts.take Db n(4)}}
end

% The lists see each update at once, but not what is put before their place.
for Pattern in [n(k _) _] do Db = {Facts.new} Xs = {Facts.readAll Db Pattern} in
   for I in 1..4 do {Facts.assertz Db n(k I)} end
   {Wait Xs.2}
   for I in [2 3 1] do {Facts.take Db n(k I) true} end
   {Facts.asserta Db n(k 0)} {Facts.assertz Db n(k 5)} {Facts.close Db}
   {Show {Map Xs fun {$ n(_ I)} I end}}
   {Show {List.take {Facts.takeAll Db Pattern} 1}.1#{All Db}}
end

% A terminated waiter takes nothing, even if it has been served.
local Db = {Facts.new}
   Waiting = {Parked proc {$} {Facts.take Db n(_) _} end}
   Served = {Parked proc {$} {Facts.take Db n(_) _} end}
in
   {Thread.terminate Waiting} {Thread.join Waiting}
   {Thread.suspend Served}
   {Facts.assertz Db n(1)} {Facts.assertz Db n(2)} {Facts.asserta Db n(0)}
   {Thread.terminate Served} {Thread.resume Served} {Thread.join Served}
   {Show {All Db}}
end

{Refused proc {$} {Facts.take {NewCell 0} _ _} end}
{Refused proc {$} {Facts.assertz {Semaphore.new 0} a} end}
