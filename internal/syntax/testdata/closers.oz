declare
fun {Sign X}
   if X < 0 then %! this `if` has no `end`; add `end` after line 6
      ~1
   else
      1
end
fun {Drain Xs}
   for X in Xs do %! this `for` has no `end`
      {Show X}
   unit
end
---
declare
fun {Sign X}
   if X < 0 then ~1 %! `else if` begins a second `if`
   else if X > 0 then 1
   else 0
   end
end
---
functor
define
fun {First Xs} %! this `fun` has no `end`
   Xs.1
fun {Second Xs}
   Xs.2.1
end
end
---
functor
import
   System
define
proc {Flat}
   thread %! this `thread` has no `end`
      {System.show 1}
   {System.show 2}
end
end
---
proc {P}
   if true then skip end end %! this `end` closes nothing
   {Show 2}
end
---
class Stack
   meth init %! this `meth` has no `end`
      skip
   meth push(X)
      skip
   end
end
---
% Sloppy layout is no error, and draws no blame from the real one.
declare
fun {Sloppy X}
      if X then
   1 else 2
   end
end
fun {Short X} X+1 %! this `fun` has no `end`
fun {Other X} X+2 end
---
case 1 of 1 then if true then skip else skip %! this `if` has no `end`
[] 2 then skip end
---
{Show {Length [a b]} %! this `\{` has no `\}`
{Show next}
---
{Show {Map Xs fun {$ X} X+1}} %! this `fun` has no `end`
---
declare
fun {Twice X %! this `\{` has no `\}`
   2 * X
end
---
if {IsEven 2 then %! this `\{` has no `\}`
   skip
end
---
{Show point(1 2]} %! expected `\)` to close the `\(` on line \d+, found `\]`
---
{Show [a (b]) c} %! this `\(` has no `\)`
---
proc {P}
   {Show 1}} %! this `\}` closes nothing
   {Show 2}
end
---
proc {P}
   if true then
      skip
   end %! this `end` closes nothing
   else
      skip
   end
end
---
proc {P}
   {Show 1}
   end %! this `end` closes nothing
   {Show 2}
end
---
proc {P} %! `declare` stands only at the top level
   declare X
   X = 1
end %! closes nothing
