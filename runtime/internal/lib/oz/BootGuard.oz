% What `cond`, `or`, `dis` and `not` are compiled to. A clause is Script#HasBody. Its guard runs
% in a space of its own, whose root is the procedure for its body, or unit.
declare

fun {Start Clauses}
   case Clauses
   of nil then nil
   [] Script#HasBody|Rest then S = {Space.new Script} Verdict = {Boot.verdict S} Others = {Start Rest} in
      guard(S Verdict HasBody)|Others
   end
end

% Sorts out the guards that have not failed, and the verdicts that are yet to come.
proc {Survey Guards ?Alive ?Entailed ?Awaited}
   case Guards
   of nil then Alive = nil Entailed = nil Awaited = nil
   [] (Guard=guard(_ Verdict _))|Rest then A E W in
      {Survey Rest A E W}
      Alive#Entailed#Awaited = if {Not {IsDet Verdict}} then (Guard|A)#E#(Verdict|W)
                               elsecase Verdict
                               of failed then A#E#W
                               [] succeeded(entailed) then (Guard|A)#(Guard|E)#W
                               else (Guard|A)#E#W
                               end
   end
end

proc {AwaitOne Verdicts}
   if Verdicts == nil then {Wait {Boot.noVerdict}} else {Record.waitOr {List.toTuple '#' Verdicts} _} end
end

proc {Commit Guards guard(Chosen _ HasBody)}
   for guard(S _ _) in Guards do if S \= Chosen then {Space.kill S} end end
   local Body = {Space.merge Chosen} in if HasBody then {Body} else {Wait Body} end end
end

proc {Boot.'cond' Clauses Else}
   proc {Decide Guards} Alive Entailed Awaited in
      {Survey Guards Alive Entailed Awaited}
      if Entailed \= nil then {Commit Alive Entailed.1}
      elseif Alive == nil then {Else}
      else {AwaitOne Awaited} {Decide Alive}
      end
   end
in
   {Decide {Start Clauses}}
end

proc {Boot.'not' [Script#_]}
   case {Boot.verdict {Space.new Script}}
   of failed then skip
   [] succeeded(entailed) then fail
   else {AwaitOne nil}
   end
end

% Goes on with the last guard that has not failed. Until there is just one, Undecided may end the wait.
proc {Disjoin Guards Undecided} Alive Entailed Awaited in
   {Survey Guards Alive Entailed Awaited}
   case Alive
   of nil then fail
   [] [Last] then {Commit Alive Last}
   elsecase {Undecided Alive Entailed Awaited}
   of nil then {Disjoin Alive Undecided}
   [] Chosen|_ then {Commit Alive Chosen}
   end
end

proc {Boot.'or' Clauses}
   {Disjoin {Start Clauses}
    fun {$ _ Entailed Awaited}
       Satisfied = {Filter Entailed fun {$ guard(_ _ HasBody)} {Not HasBody} end}
    in
       if Satisfied == nil then {AwaitOne Awaited} end
       Satisfied
    end}
end

proc {Boot.'dis' Clauses}
   {Disjoin {Start Clauses}
    fun {$ Alive _ Awaited}
       if {Boot.waitStableOr Awaited} then {List.drop Alive {Space.choose {Length Alive}} - 1} else nil end
    end}
end
