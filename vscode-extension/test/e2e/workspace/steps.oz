declare
fun {Twice N}
   N + N
end

{Show twice({Twice 4})}
