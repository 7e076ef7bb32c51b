% A search is a stack of what is left to try: fresh(S), or rest(S Alternatives Bound) for
% a clone that is yet to be committed. Bound is the best solution that S has been told of.
declare

% Returns Solution#Left, where Solution is a space, or nil if there is no more, or stopped.
fun {Next Stack Order Best IsStopped}
   case Stack
   of nil then nil#nil
   [] _ andthen {IsStopped} then stopped#Stack
   [] rest(S Alternatives Bound)|Left then
      if Bound \= Best then {Improve S Order Best} end
      {Space.commit S Alternatives}
      {Next fresh(S)|Left Order Best IsStopped}
   [] fresh(S)|Left then
      case {Space.ask S}
      of failed then {Next Left Order Best IsStopped}
      [] succeeded then S#Left
      [] alternatives(N) then Other = {Space.clone S} in
         {Space.commit S 1}
         {Next fresh(S)|rest(Other 2#N Best)|Left Order Best IsStopped}
      end
   end
end

fun {Copy S} {Space.merge {Space.clone S}} end

proc {Improve S Order Best} {Space.inject S proc {$ New} {Order {Copy Best} New} end} end

fun {Never} false end

fun {Begin Script} [fresh({Space.new Script})] end

fun {First Script IsStopped}
   case {Next {Begin Script} unit unit IsStopped} of S#_ andthen {Space.is S} then [S] else nil end
end

fun {Every Stack Take IsStopped}
   case {Next Stack unit unit IsStopped}
   of S#Left andthen {Space.is S} then Solution = {Take S} in Solution|{Every Left Take IsStopped}
   else nil
   end
end

fun {Last Stack Order Best IsStopped}
   case {Next Stack Order Best IsStopped}
   of S#Left andthen {Space.is S} then {Last Left Order S IsStopped}
   elseif Best == unit then nil
   else [Best]
   end
end

fun {Search.base.one Script} {Map {First Script Never} Space.merge} end

% The list is bound only when it is whole, so that Show and Browse print it so.
fun {Search.base.all Script} Solutions = {Every {Begin Script} Space.merge Never} in Solutions end

fun {Search.base.best Script Order} {Map {Last {Begin Script} Order unit Never} Space.merge} end

fun {Itself S} S end
fun {AsProcedure S} fun {$} {Copy S} end end

% Binds Kill to a procedure, and returns a function that says whether that has been called.
fun {Killable Kill}
   Killed = {NewCell false}
in
   proc {Kill} Killed := true end
   fun {$} @Killed end
end

fun {Search.one.depth Script _ Kill} {Map {First Script {Killable Kill}} Space.merge} end
fun {Search.one.depthS Script _ Kill} {First Script {Killable Kill}} end
fun {Search.one.depthP Script _ Kill} {Map {First Script {Killable Kill}} AsProcedure} end
fun {Search.all Script _ Kill} {Every {Begin Script} Space.merge {Killable Kill}} end
fun {Search.allS Script _ Kill} {Every {Begin Script} Itself {Killable Kill}} end
fun {Search.allP Script _ Kill} {Every {Begin Script} AsProcedure {Killable Kill}} end
fun {Search.best.bab Script Order _ Kill} {Map {Last {Begin Script} Order unit {Killable Kill}} Space.merge} end
fun {Search.best.babS Script Order _ Kill} {Last {Begin Script} Order unit {Killable Kill}} end
fun {Search.best.babP Script Order _ Kill} {Map {Last {Begin Script} Order unit {Killable Kill}} AsProcedure} end

Search.object =
class $
   prop locking
   attr stack:nil order:unit best:unit stopped:false

   meth script(Script Order<=unit rcd:_<=1)
      lock stack := {Begin Script} order := Order best := unit end
   end
   meth clear lock stack := nil best := unit end end
   meth stop stopped := true end

   % Goes on to the next solution, or with ToEnd set, to the last.
   meth Advance(ToEnd Take $)
      fun {Go Found}
         Solution#Left = {Next @stack @order @best fun {$} @stopped end}
      in
         stack := Left
         case Solution
         of nil then Found
         [] stopped then stopped
         else
            if @order \= unit then best := {Space.clone Solution} end
            if ToEnd then {Go [Solution]} else [Solution] end
         end
      end
      Outcome = lock stopped := false {Go nil} end
   in
      case Outcome of [S] then Solution = {Take S} in [Solution] else Outcome end
   end
   meth next($) {self Advance(false Space.merge $)} end
   meth nextS($) {self Advance(false Itself $)} end
   meth nextP($) {self Advance(false AsProcedure $)} end
   meth last($) {self Advance(true Space.merge $)} end
   meth lastS($) {self Advance(true Itself $)} end
   meth lastP($) {self Advance(true AsProcedure $)} end
end

% Lists what Take makes of each solution, in depth-first order. After every so many steps,
% a thread that finds a free seat hands its oldest choice, the largest, to a new thread.
fun {Share Script Take IsStopped}
   Seats = {NewCell 32}
   fun {TakeSeat} Free Left in
      {Exchange Seats Free Left}
      Left = {Max Free-1 0}
      Free > 0
   end
   proc {LeaveSeat} Free More in {Exchange Seats Free More} More = Free+1 end

   fun {Work Stack Later}
      Steps = {NewCell 0}
      fun {Pauses} Steps := @Steps+1 @Steps mod 64 == 0 orelse {IsStopped} end
      fun {Go Stack Later}
         case {Next Stack unit unit Pauses}
         of Found#_ andthen Found == nil orelse {IsStopped} then {LeaveSeat} Later
         [] stopped#(Left = _|_|_) andthen {TakeSeat} then Oldest = {List.last Left} in
            {Go {List.take Left {Length Left}-1} thread {Work [Oldest] Later} end}
         [] stopped#Left then {Go Left Later}
         [] S#Left then Solution = {Take S} in Solution|{Go Left Later}
         end
      end
   in
      {Go Stack Later}
   end
   Solutions = {Work {Begin Script} nil}
in
   {Wait {Length Solutions}}
   Solutions
end

fun {Problem P}
   if {IsProcedure P} then problem(script:P) else {Module.apply [P]}.1 end
end

Search.parallel =
class $
   attr stopped:false

   meth init(...) skip end
   meth close skip end
   meth trace(_) skip end
   meth stop stopped := true end

   meth Run(P Take $)
      stopped := false
      {Share {Problem P}.script Take fun {$} @stopped end}
   end
   meth all(P $) {self Run(P Space.merge $)} end
   meth one(P $) {Map {List.take {self Run(P fun {$ S} stopped := true S end $)} 1} Space.merge} end
end
