declare
proc {Spawn P ?T} thread T = {Thread.this} {P} end {Wait T} end
% Starts a thread, and returns once it is blocked.
fun {Parked P}
   T = {Spawn P}
   proc {Settle} if {Thread.state T} == runnable then {Delay 1} {Settle} end end
in
   {Settle} T
end
proc {Refused P}
   try {P} {Show accepted}
   catch error(coordination(Kind _) ...) then {Show Kind}
   [] error(kernel(type Name _ Type _ _) ...) then {Show Name#Type}
   end
end
proc {ShowAll Xs} {ForAll Xs Wait} {Show Xs} end
