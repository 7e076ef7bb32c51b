% Detach, call, detach: a component stops inside a procedure, and its caller takes it up again.
declare
proc {Q Round}
   {System.showInfo "Q detaches, round "#Round}
   {Coroutine.detach}
   {System.showInfo "Q goes on, round "#Round}
end

proc {Component}
   {Q 1}
   {Q 2}
end

proc {P}
   X = {Coroutine.new Component}
in
   for _ in 1..2 do
      {System.showInfo "P calls X, which is "#{Coroutine.state X}}
      {Coroutine.call X}
   end
   {System.showInfo "X is "#{Coroutine.state X}}
end

{P}
