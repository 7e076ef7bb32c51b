declare
proc {Try P}
   try {P} {Show noError}
   catch error(coroutine(Kind ...) ...) then {Show Kind}
   [] error(kernel(type Name _ Type ...) ...) then {Show Name#Type}
   end
end
Detach = Coroutine.detach
State = Coroutine.state

{Show '-- a coroutine detaches from any depth, and its stack grows'}
local
   fun {Deep N} if N == 0 then {Detach} 0 else 1 + {Deep N-1} end end
   proc {Body} {Show {Deep 3000}} end
   C = {Coroutine.new Body}
in
   {Show C#{State C}#{Coroutine.is C}#{Coroutine.is Body}}
   {Coroutine.call C}
   {Show {State C}}
end

{Show '-- co-expressions pass values both ways'}
local
   fun {Total Sum} X = {Coroutine.yield Sum} in if X == stop then done(Sum) else {Total Sum+X} end end
   C = {Coroutine.create Total}
in
   {Show {State C}}
   for X in [1 2 3 stop] do {Show {Coroutine.activate C X}} end
   {Show {State C}}
end
local C = {Coroutine.create fun {$ X} {Show X} {Detach} {Show {Coroutine.yield lost}} last end} in
   {Show {Coroutine.activate C first}}
   {Coroutine.call C}
   {Coroutine.call C}
end

{Show '-- each generator of a sieve is kept only by the stack of the next'}
local
   fun {Next C} {Coroutine.activate C unit} end
   fun {Generator P} {Coroutine.create fun {$ _} {P} unit end} end
   proc {Count N} _ = {Coroutine.yield [N]} {Count N+1} end
   proc {Sift Prime From}
      [N] = {Next From}
   in
      if N mod Prime \= 0 then _ = {Coroutine.yield [N]} end
      {Sift Prime From}
   end
   fun {Nth N From}
      [Prime] = {Next From}
   in
      if N mod 10 == 0 then {System.gcDo} end
      if N == 1 then Prime else {Nth N-1 {Generator proc {$} {Sift Prime From} end}} end
   end
in
   {Show {Nth 40 {Generator proc {$} {Count 2} end}}}
end

{Show '-- an exception terminates each coroutine that it leaves'}
local
   Inner = {Coroutine.new proc {$} {Detach} try raise oops end finally {Show cleaned} end end}
   Outer = {Coroutine.new proc {$} {Detach} {Coroutine.call Inner} {Show unreached} end}
in
   try {Coroutine.call Outer} catch E then {Show E#{State Inner}#{State Outer}} end
end
{Coroutine.system proc {$}
   B = {Coroutine.new proc {$} {Detach} raise inB end end}
   A = {Coroutine.new proc {$} {Detach} try {Coroutine.resume B} catch _ then {Show unreached} end end}
in
   try {Coroutine.resume A} catch E then {Show E#{State A}#{State B}} end
end}

{Show '-- a chain is detached and resumed whole'}
local
   Inner = {Coroutine.new proc {$} Data = {List.number 1 3 1} in {Detach} {Coroutine.detachOuter Outer} {Show Data} end}
   Outer = {Coroutine.new proc {$} {Detach} {Coroutine.call Inner} {Show outer} end}
in
   {Coroutine.call Outer}
   {System.gcDo}
   {Show {State Outer}#{State Inner}}
   {Try proc {$} {Coroutine.call Inner} end}
   {Coroutine.call Outer}
end
{Coroutine.system proc {$}
   Helper = {Coroutine.new proc {$} {Detach} {Coroutine.resume B} {Show helper} end}
   A = {Coroutine.new proc {$} {Detach} {Coroutine.call Helper} {Show a} end}
   B = {Coroutine.new proc {$} {Detach} {Show {Map [A Helper B] State}} {Coroutine.resume B} {Coroutine.resume A} end}
in
   {Coroutine.resume A}
   {Detach}
   {Show {Map [A Helper B] State}}
end}

{Show '-- an inner system can resume a component of the outer one'}
{Coroutine.system proc {$}
   A = {Coroutine.new proc {$}
          {Detach}
          {Coroutine.system proc {$}
             X = {Coroutine.new proc {$} {Detach} {Coroutine.resume B} {Show x} end}
          in
             {Coroutine.resume X} {Show innerMain}
          end}
       end}
   B = {Coroutine.new proc {$} {Detach} {Show b} {Coroutine.resume A} end}
in
   {Coroutine.resume A} {Show outerMain}
end}

{Show '-- a co-expression activates its activator, or itself'}
local
   Producer = {Coroutine.create fun {$ _} for X in [a b] do {Show {Coroutine.activate Consumer X}} end spent end}
   fun {Consume X} if X == spent then done else {Consume {Coroutine.activate Producer got(X)}} end end
   Consumer = {Coroutine.create fun {$ _} {Consume {Coroutine.activate Producer unit}} end}
   Echo = {Coroutine.create fun {$ X} [{Coroutine.activate Echo X}] end}
in
   {Show {Coroutine.activate Consumer unit}#{State Producer}}
   {Show {Coroutine.activate Echo hello}}
end

{Show '-- a ring of co-expressions passes a value round'}
local
   fun {Pass Name Next}
      fun {Loop N} if N > 6 then Name#N else {System.gcDo} {Loop {Coroutine.activate Next N+1}} end end
   in
      {Coroutine.create Loop}
   end
   A = {Pass a B} B = {Pass b C} C = {Pass c A}
   L = {NewLock}
   Outer = {Coroutine.create fun {$ Inner} {Coroutine.activate {Coroutine.create Inner} unit} end}
in
   {Show {Coroutine.activate A 1}#{Map [A B C] State}}
   {Show {Coroutine.activate B 9}}
   {Show {Coroutine.activate Outer fun {$ _}
      {Try proc {$} lock L then _ = {Coroutine.activate Outer unit} end end}
      {Coroutine.system proc {$} {Try proc {$} _ = {Coroutine.activate Outer unit} end} end}
      {Try proc {$} {Coroutine.call Outer} end}
      {State Outer}
   end}}
end

{Show '-- misuse'}
local
   Ended = {Coroutine.new proc {$} skip end}
   Free = {Coroutine.new Detach}
   Self = {Coroutine.new proc {$} {Detach} {Coroutine.call Self} end}
   L = {NewLock}
   Orphan
in
   {Try proc {$} {Coroutine.call Ended} end}
   {Try proc {$} {Coroutine.call Self} end}
   {Try Detach}
   {Try proc {$} {Coroutine.system proc {$} _ = {Coroutine.yield 1} end} end}
   {Try proc {$} {Coroutine.detachOuter Free} end}
   {Try proc {$} {Coroutine.resume Free} end}
   {Coroutine.system proc {$}
      Waiting = {Coroutine.new proc {$} {Detach} {Coroutine.resume Component} end}
      Component = {Coroutine.new proc {$} {Detach} {Try proc {$} {Coroutine.detachOuter Waiting} end} end}
   in
      Orphan = {Coroutine.new Detach}
      {Coroutine.call Waiting}
      {Try proc {$} {Coroutine.resume Component} end}
   end}
   {Try proc {$} {Coroutine.resume Orphan} end}
   {Try proc {$} {Coroutine.call Orphan} end}
   {Try proc {$} _ = {Coroutine.new proc {$} lock L then {Coroutine.detach} end end} end}
   {Try proc {$} lock L then _ = {Coroutine.new proc {$} lock L then skip end {Coroutine.detach} end} end end}
   {Try proc {$} {Coroutine.call unit} end}
   {Try proc {$} _ = {Coroutine.new Show} end}
   {Try proc {$} _ = {Coroutine.create 1} end}
end

{Show '-- a coroutine is part of the thread that operates it'}
local
   Me = {Thread.this}
   Entered Go Done
   C = {Coroutine.new proc {$} {Show {Thread.this} == Me} {Detach} Entered = {Thread.this} {Wait Go} end}
in
   thread try {Coroutine.call C} finally Done = unit end end
   {Show Entered == Me}
   {Try proc {$} {Coroutine.call C} end}
   {Thread.terminate Entered}
   {Wait Done}
   {Show {State C}}
end

{Show '-- threads that race for a coroutine never share a turn'}
local
   fun {Count N} _ = {Coroutine.yield N} {Count N+1} end
   C = {Coroutine.create fun {$ _} {Count 1} end}
   fun {Next}
      try {Coroutine.activate C unit}
      catch error(coroutine(notDetached _) ...) then {Thread.preempt {Thread.this}} {Next} end
   end
   Shares = for _ in 1..4 collect:Share do {Share thread for _ in 1..100 collect:Take do {Take {Next}} end end} end
in
   {Show {Sort {FoldL Shares Append nil} Value.'<'} == {List.number 1 400 1}}
end
