\insert 'prelude.inc'
declare
fun {Pick N} {Space.new fun {$} {Space.choose N} end} end
local S = {Pick 5} in
   {Space.commit S 2#4} {Show {Space.ask S}}
   {Refused proc {$} {Space.commit S 4} end}
   {Refused proc {$} {Space.commit S two} end}
   local Copy = {Space.clone S} in {Space.commit Copy 3} {Show {Space.merge Copy}} end
   {Space.commit S 1#1} {Show {Verbose S}}
   {Refused proc {$} {Space.commit S 1} end}
   {Show {Space.merge S}}
   for Use in [proc {$} {Space.clone S _} end proc {$} {Space.inject S Wait} end proc {$} {Space.kill S} end] do {Refused Use} end
end
{Refused proc {$} {Space.new Pick _} end}
local S = {Pick 2} in {Space.commit S 2#1} {Space.commit S 1} {Space.inject S Wait} {Show {Space.ask S}#{Space.ask {Space.clone S}}} end
{Show {Space.ask {Pick 0}}#{Space.ask {Pick 1}}#{Value.type {Pick 1}}}

% Threads left in a stable space are no hang, and go on when it is given more.
local S = {Space.new proc {$ R} X Y in R = X#Y thread Y = X * 2 end end} in
   {Show {Verbose S}}
   for N in [1 2] do Copy = {Space.clone S} in
      {Space.inject Copy proc {$ X#_} X = N end} {Show {Verbose Copy}#{Space.merge Copy}}
   end
   local X#Y = {Space.merge {Space.clone S}} in X = 10 {Show Y + 0} end
end

% Failure ends the threads that would run for ever, and a space inside too.
local proc {Spin} {Spin} end in
   {Show {Space.ask {Space.new proc {$ _} thread {Spin} end {Space.new proc {$ _} {Spin} end _} thread {Delay 100000} end fail end}}}
end

% A failure can be caught, and then fails nothing.
{Show {SearchAll fun {$} try 1 = {Abs 2} no catch failure(...) then caught end end}}

% waitStable comes back after the other threads, and before any choice.
{Show {SearchAll fun {$} Count = {NewCell 0} Seen in
                    for _ in 1..20 do thread Old New in {Exchange Count Old New} New = Old + 1 end end
                    thread {Space.waitStable} Seen = @Count end
                    choice {IsDet Seen}#Seen [] fail end
                 end}}

% A space is cloned with the spaces inside it.
{Show {SearchAll fun {$} X Inner = {Space.new fun {$} X * choice 1 [] 10 end end} in
                    {Wait {Space.askVerbose Inner}}
                    choice X = 1 [] X = 2 end
                    {Space.commit Inner 2} {Wait {Space.ask Inner}} {Space.merge Inner}
                 end}}
local Outer = {Pick 2} in {Show {SearchAll fun {$} {Refused proc {$} {Space.commit Outer 1} end} {Space.ask Outer} end}} end

% A deep stack is packed and copied.
local fun {Deep N} if N == 0 then choice 0 [] 1 end else 1 + {Deep N-1} end end in {Show {SearchAll fun {$} {Deep 3000} end}} end
