% Every construct, laid out as usual. The repair tests delete closers from these.
declare
fun lazy {From N}
   N|{From N+1}
end
proc {Classify X ?Kind}
   Small = 10
in
   case X
   of nil then
      Kind = empty
   [] H|_ andthen Limit = Small * 2 in H < Limit then
      if H < 0 then
         Kind = negative
      elseif H == 0 then
         Kind = zero
      else
         Kind = small
      end
   [] point(x:A y:!Small ...) = Whole then
      thread
         Kind = [A Whole]
      end
   else
      try
         {Wait X}
         raise unknown(X) end
      catch unknown(Y) then
         Kind = Y
      finally
         {Show done}
      end
   end
end
Squares = for I in 1..10;2 X in [a b] J in (0;J<5;J+1) collect:C do
             {C I*I#X#J}
          end
{ForAll Squares
 proc {$ S}
    lock {NewLock} then
       {Show S}
    end
 end}
---
functor
require
   OS
prepare
   Start = {OS.time}
import
   System(show:Print showInfo)
   Shapes at 'lib/Shapes.ozf'
export
   Counter
   'start':Start
define
   class Counter from BaseObject
      prop locking
      attr count:0 Secret
      feat name
      meth init(start:N<=0 ...)=Message
         count := N
      end
      meth Bump($)
         lock
            count <- @count + 1
            @count
         end
      end
      meth get(?N)
         Counter, Bump(N)
      end
   end
in
   local
      C = {New Counter init}
   in
      {Print {C get($)}}
   end
end
---
declare
proc {Puzzle Root}
   X Y
in
   Root = s(x:X y:Y ...)
   [X Y] ::: 0#9
   X + Y =: 9
   choice
      X = 1
   []
      not X = 2 end
   end
   cond Z in X = f(Z) then
      {Show Z}
   else
      dis X = 1 then skip [] X = 2 end
      or Y \=: 1 [] Y >=: 2 then fail end
   end
end
---
\switch +threadedqueries -verbose
\pushSwitches
\localSwitches
\line 3 'other.oz'
\define LOUD
\ifdef LOUD
   \ifndef QUIET
{Show loud}
   \else
this is ( not read
   \endif
\else
nor ] this \insert absent
\endif
\undef LOUD
\ifdef LOUD
)
\endif
\popSwitches
---
/* comments /* nest */ and hold " anything */
{Show "a string may
span lines"}
declare Été = [&a &  &\n &% &"] in
---
import System
define {System.show 'the word functor may be left out'}
