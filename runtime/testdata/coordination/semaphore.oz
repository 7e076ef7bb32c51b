\insert 'prelude.inc'
declare
local S = {Semaphore.new 2} Order P = {NewPort Order} Ts in
   {Semaphore.acquire S} {Semaphore.acquire S}
   Ts = {Map [a b c] fun {$ X} {Parked proc {$} {Semaphore.acquire S} {Send P X} end} end}
   {Semaphore.release S} {Thread.join Ts.1}
   {Semaphore.release S} {Thread.join Ts.2.1}
   {Semaphore.set S 4}
   {Show {List.take Order 3}#{Semaphore.value S}}
end

% A permit that was handed to a thread which never gets to use it goes to the next.
local S = {Semaphore.new 0}
   First = {Parked proc {$} try {Semaphore.acquire S} catch stop then {Show stopped} end end}
   Second = {Parked proc {$} {Semaphore.acquire S} end}
in
   {Thread.suspend First} {Semaphore.release S}
   {Thread.injectException First stop} {Thread.resume First}
   {Thread.join First} {Thread.join Second}
   {Show {Semaphore.value S}}
end

{Show ({Semaphore.named a} == {Semaphore.named a})#({Semaphore.named a} == {Semaphore.named b})}
{Show {Semaphore.value {Semaphore.named nil}}}

% Thread.join returns however the thread ends, and however often it is asked.
local T = {Parked proc {$} {Wait _} end} Joiner = {Parked proc {$} {Thread.join T} end} Other = {Parked proc {$} {Thread.join T} end} in
   {Thread.terminate Other} {Thread.join Other}
   {Thread.terminate T} {Thread.join Joiner} {Thread.join T}
   {Show {Thread.state T}}
end

{Refused proc {$} {Semaphore.new ~1 _} end}
{Refused proc {$} {Semaphore.set {Semaphore.new 0} ~1} end}
{Refused proc {$} {Semaphore.named 1 _} end}
{Refused proc {$} {Thread.join {Thread.this}} end}
