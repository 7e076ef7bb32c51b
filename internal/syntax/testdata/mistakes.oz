X = -3 %! write `~3`
Y = f(-1.5) %! write `~1.5`
{Show (-X)} %! write `~X`
if X <= 3 then skip end %! written `=<`
if X != 3 then skip end %! written `\\=`
if X => 3 then skip end %! written `>=`
if A || B then skip end %! written `orelse`
if 1 < X < 3 then skip end %! cannot be chained
Z = [] %! the empty list is `nil`
{Show X}; %! needs no semicolons
{Show span.end} %! put it in quotes: 'end'
{Show trip(from:a)} %! put it in quotes: 'from'
{Show [X suchthat X in Xs]} %! list comprehensions
{Show point (x:1)} %! no space between its label
{} %! expected a procedure to call
{Show 1 +} %! expected an expression, found `\}`
{Show "C:\users"} %! begins no escape sequence
{Show §} %! unexpected character U\+00A7 '§'
---
if X > 0 %! expected `then` after this condition
   {Show X}
end
if X > 0 then %! to do nothing, write `skip`
end
local X %! this `local` has no `in`
   X = 1
end
for X in Xs %! expected `do` after `Xs`
   {Show X}
end
for X Xs do %! expected `in`
   {Show X}
end
case X of a then skip
of b then skip %! the others begin with `\[\]`
end
case X %! expected `of` after `X`
[] a then skip
end
fun Twice(X) %! the name goes inside the braces
   2 * X
end
try skip
catch a then skip
catch b then skip %! only one `catch`
end
---
while X > 0 do %! the only loop is `for
   {Show X}
end
---
class C
   attr a = 0 x y %! follows `:`
   attr b %! already has `attr`
   meth add(x Y) skip end %! expected a variable
   feat f %! must come before the methods
end
---
functor
import
   System, OS Open %! separated by spaces
export
   Volume Weight
   area %! an export names a variable
define
   Area = 1
define %! already has `define`
   skip
end
---
functor
import
   Lib at "Lib.ozf" OS Open Time %! single quotes
   system %! capital letter
end
---
if X then {Show "unclosed} else skip end %! this string is never closed
{Show "closed"}
{Show "closed too"}
---
proc {P}
   {Show 'unclosed} %! this quoted atom is never closed
   % this doesn't close it
end
---
{Show "a string that rightly
spans lines"}
{Show 1 +} %! expected an expression
---
{Show “pasted text”} %! typographic quote \(U\+201C '“'\)
{Show ‘pasted’} %! type `'` in its place
{Show 3 − 1} %! minus sign
---
proc {P}
/* open /* and shut */ %! this comment is never closed
end
---
\ifdef A %! has no `\\endif`
skip
---
\endif %! belongs to no
\include 'a.oz' %! unknown directive
\insert %! a name must follow
\insert 'absent.oz' %! cannot find the file 'absent.oz'
---
{Show 1} %! no-break space
