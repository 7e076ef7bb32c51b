declare
proc {Square N ?Result}
   Result = N * N
end
Answer
thread {Square 7 Answer} end
{System.showInfo "the square is "#Answer}
