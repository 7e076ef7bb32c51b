fun {Map Xs F} nil end %! undefined: Map is not declared here, so it is the library's
Max = 10 %! undefined: Max is not declared here
fun {Fresh} 1 end %! undefined: Fresh is not declared; introduce it with `declare`
{Show {Fresh}}
{Show {Lenght nil}} %! did you mean `Length`
{Show Type.is.itn} %! the module Type.is has no feature itn; did you mean `int`
{Show Record.reverse} %! there is a `List.reverse`
declare L = List in
{Show L.mapp} %! did you mean `map`
---
functor
import
   OS(rnad) %! the module OS has no feature rnad
   Sys at 'x-oz://system/System.ozf'
export
   Absent %! Absent is not declared; introduce it under `define`
define
   {Show 1} %! add `System` after `import`, and write `System.show`
   {Application.exit 0} %! Application is not imported
   {Sys.shwo 1} %! did you mean `show`
end
---
% A syntax error silences its own definition, and no other.
declare
fun {Broken X}
   Unknown + %! syntax: expected an expression
end
fun {Sound X}
   {Broken Misspelt} %! undefined: Misspelt
end
---
functor
define
   fun {Broken X}
      if X then Unknown %! syntax: this `if` has no `end`
   end
   Y = Misspelt %! undefined: Misspelt
end
---
\insert 'absent.oz' %! syntax: cannot find
{DeclaredThere 1}
