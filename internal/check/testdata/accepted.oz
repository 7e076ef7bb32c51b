declare
_ X
fun {NoElse X} if X then 1 end end
fun {Either X} case X of a then raise bad end [] b then fail else X = 1 end end
fun {Swap C} C := 1 end
proc {Result X ?$} X end
proc {Inside f($ Y)} Y end
fun lazy {Same X X} X end
R = r(a 2:b ...)
proc {R.2} skip end
Last = {Result 1} + {Result 1 $} + {Inside f($ 1)}
{NoElse true _}
Map = X
X =: 3 + (X :: 1#2)
Sum = for I in 1..3 add:S default:0 break:B while:I<3 do {S I} end
Gui = QTk.anything.here
Test = Type.is.int
fun {Checked X}
   if X then 1 else {System.showInfo "bad input"} end
end
class Shape
   meth area($) {self side($)} * (Shape, side($)) end
   meth later($) proc {$} lock size <- 1 end end end
end
---
functor
import
   System(show:Print)
   Browser at 'MyBrowser.ozf'
   Mine
export Print
define
   {Print Browser.mine#Mine.own}
end
