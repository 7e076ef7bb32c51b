declare
fun {Twice X} 2 * X end
proc {Divide A B ?Q} Q = A div B end
proc {Greet} skip end
Alias = Twice
fun {Print X}
   {Show X} %! arity: Print must return a value, but it ends in a call of the procedure Show
end
fun {PrintAll X}
   {System.show X} %! arity: PrintAll must return a value
end
in
{Show Twice 4} %! Show takes 1 argument, but this call gives it 2; .* `\{Twice 4\}`
{Show {Twice}} %! Twice takes 1 argument, but this call gives it 0; call it as `\{Twice X\}`
{Show {Alias 1 2}} %! Alias takes 1 argument, but this call gives it 2
{Show {Twice 1 2 $}} %! Twice takes 1 argument, but this call gives it 2
{Show {Divide 1}} %! Divide takes 2 arguments, but this call gives it 1
{Twice 1} %! Twice returns a value, but this call does nothing with it
{Greet 1} %! Greet takes no arguments
{Show {Greet}} %! a value is needed here, but a call of the procedure Greet gives none
{Show {List.length}} %! List.length takes 1 argument
{Show {Max 1 -3}} %! write `~3`
{Show -3} %! syntax: a negative number is written with `~`
{Show {Max 1, 2}} %! syntax: .* separated by spaces, not commas
{Show Twice(4)} %! syntax: .* a call is written in braces
