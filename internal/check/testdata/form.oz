declare X Y
fun {A} skip end %! A must return a value, but it ends in `skip`
fun {B} for I in 1..2 do skip end end %! ends in a loop
fun {C} fun {X} 1 end end %! ends in the definition of a named function
fun {D} return 1 end %! Oz has no `return`
proc {E} X + 1 end %! define E with `fun`
fun {F $} 1 end %! cannot include `\$`
proc {G $ $} 1 end %! only one `\$`
fun {H X+1} 1 end %! `X\+1` is not a pattern
proc lazy {I} skip end %! only a function can be lazy
fun lasy {J} 1 end %! did you mean `lazy`
in
X == 1 %! to bind a variable, write `=`
A %! a call is written in braces
X = if Y then skip else 1 end %! a value is needed here, but `skip` gives none
X = try 1 finally 2 end %! the expression `2` stands where a statement belongs
X = not skip end %! write `\{Not Condition\}`
X = or Y = 1 [] Y = 2 end %! each alternative needs a `then`
proc {$} skip end %! has no name
{X $} %! marks no result
X = {Y $ f($)} %! only one `\$`
X = {Y $ + 1} %! marks no result
X = [$] %! marks no result
case X of $ then skip end %! is not a pattern
case X of f(a:_ a:_) then skip end %! has the feature a twice
X = f(a 1:b) %! has the feature 1 twice
X = self %! `self` can be used only inside a method
x <- 1 %! `<-` can be used only inside a method
lock skip end %! name the lock
---
declare X in
for I in 1..2 collect:C do skip end %! `collect` gives this loop a value
X = for collect:C sum:S do skip end %! cannot have both `collect` and `sum`
X = for colect:C do skip end %! did you mean `collect`
X = for sum:S add:T do skip end %! has the feature sum twice
X = for collect:c do skip end %! needs a variable
for break:B continue:B do skip end %! B names two features
for break do skip end %! needs a value
for I in 1..2 do I end %! stands where a statement belongs
---
declare
class C
   attr a
      a %! has the attribute a twice
   feat f:self %! only inside a method
   meth m(X X) skip end %! X is in this method's head twice
   meth n(k:_ k:_) skip end %! has the feature k twice
   meth o($ $) 1 end %! only one `\$`
   meth p($) skip end %! the method p must return a value
   meth q 1 end %! put a `\$` among the method's parameters
   meth r($) C, p end %! its message needs a `\$`
   meth s self, q end %! needs a class on its left
   meth t {self a b} end %! takes one message
   meth t skip end %! has the method t twice
end
---
functor
import
   OS
   OS %! OS is imported twice
export
   Area
   area:OS %! exports area twice
define
   Area = 1
end
---
local X = 1 in
   functor define skip end
end
---
functor define skip end %! a file is a functor only if that is its last phrase
skip
