\insert 'prelude.inc'
declare
M = {Mutex.new}
C = {Condition.new M}
proc {Inside P} {Mutex.acquire M} try {P} finally {Mutex.release M} end end
fun {Sleeper X} {Parked proc {$} {Inside proc {$} {Condition.wait C} {Show X} end} end} end

local Count = {NewCell 0} in
   {ForAll {Map [1 2 3 4] fun {$ _} {Spawn proc {$} for _ in 1..50 do {Inside proc {$} Count := @Count + 1 end} end end} end} Thread.join}
   {Show @Count}
end

{Show {Mutex.tryAcquire M}#{Mutex.tryAcquire M}}
{Refused proc {$} {Mutex.acquire M} end}
{Thread.join {Spawn proc {$} {Show {Mutex.tryAcquire M}} {Refused proc {$} {Mutex.release M} end} end}}

% The mutex passes down the line, and over a thread that is terminated just as it gets it.
local [A B D] = {Map [a b d] fun {$ X} {Parked proc {$} {Inside proc {$} {Show X} end} end} end} in
   {Thread.suspend A} {Mutex.release M} {Thread.terminate A} {Thread.resume A}
   {ForAll [A B D] Thread.join}
end
{Refused proc {$} {Mutex.release M} end}
{Refused proc {$} {Condition.wait C} end}
{Refused proc {$} {Condition.new {NewLock} _} end}

local [A B D] = {Map [one two three] Sleeper} in
   {Condition.signal C} {Thread.join A}
   {Show {Thread.state B}}
   {Inside proc {$} {Condition.broadcast C} {Show first} end}
   {ForAll [B D] Thread.join}
end

% A signal is not lost with a terminated waiter, whose `finally` may still release.
local [A B D] = {Map [gone signalled heir] Sleeper} in
   {Thread.terminate A} {Thread.join A}
   {Inside proc {$} {Condition.signal C} {Thread.terminate B} {Thread.join B} end}
   {Thread.join D}
end
{Show {Mutex.tryAcquire M}}
