% Each way in which a body bears on a completion outside it, among bodies that do not.
declare
Settings Later Lib Order
proc {Start}
   Settings = settings(width:80 depth:3)
   fun {Later X} X end
end
proc {Load}
   [Lib] = {Module.link ['x-oz://system/OS.ozf']}
end
% Makes a pair.
fun {Pair A B}
   Both = pair(left:A right:B)
in
   Both
end
Origin = {Pair 0 0}
fun {Sign N}
   if N < 0 then ~1 else 1 end
end
proc {Ship}
   % Only here is anything known of an order.
   {Show Order.address}
   case Order of order(weight:W ...) then {Show W} end
end
proc {Hidden}
   class Spinner
      meth spin skip end
   end
in
   {New Spinner spin _}
end
proc {Outer Item}
   proc {Weigh}
      {Show Item.weight}
   end
   Count = 0 % how many there are
in
   {Weigh}
   {Show Count}
end
proc {Poem}
   {Show "two
lines"}
end
proc {Sort3 X}
   if X == a then skip
   elsecase X of b then skip
   [] c then skip
   end
end
local
proc {Flat X}
if X then
{Show X}
end
end
in
   proc {Short} {Flat true} end proc {Shorter} skip end
end
declare
class Shelf
   attr stock:0
   feat label
   meth init
      stock := 0
   end
   % Adds some.
   meth store(N ?Done)
      stock := @stock + N
      Done = unit
   end
   meth size($) @stock end
end
Wall = {New Shelf init}
proc {Fill}
   for I in 1..3 do
      {Wall store(I _)}
      end
end
{Fill}
