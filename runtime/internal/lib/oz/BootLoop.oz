% The features of `for`. Each Boot.loop.NAME makes the procedure that NAME:P binds.
% They use exchanges, because a loop's body may hand them to other threads.
declare

fun {Boot.loop.break Tag} proc {$} raise Tag end end end
fun {Boot.loop.continue Tag} proc {$} raise Tag end end end
fun {Boot.loop.return Tag} proc {$ X} raise Tag#X end end end

fun {Boot.listStart} Xs in {NewCell Xs}#{NewCell Xs} end
fun {Boot.listEnd Front#Back} @Back = nil @Front end

fun {Boot.loop.collect _#Back}
   proc {$ X} Rest in (Back := Rest) = X|Rest end
end

fun {Boot.loop.append _#Back}
   proc {$ Xs} Rest Last = Back := Rest in Last = {Append Xs Rest} end
end

fun {Boot.loop.prepend Front#_}
   proc {$ Xs} New Old = Front := New in New = {Append Xs Old} end
end

fun {Boot.streamStart Xs} {WaitNeeded Xs} {NewCell Xs} end
proc {Boot.streamEnd Back} @Back = nil end

proc {Yield Back X}
   Rest
in
   (Back := Rest) = X|Rest
   {WaitNeeded Rest}
end

fun {Boot.loop.yield Back} proc {$ X} {Yield Back X} end end
fun {Boot.loop.yieldAppend Back} proc {$ Xs} for X in Xs do {Yield Back X} end end end

% If the step raises, the total stays as it was.
proc {Update Total Step}
   New Old = Total := New
in
   New = try {Step Old} catch E then New = Old raise E end end
end

fun {Boot.sumStart} {NewCell 0} end
fun {Boot.sumEnd Total} @Total end
fun {Boot.productStart} {NewCell 1} end
fun {Boot.productEnd Total} @Total end

% A total starts as an integer, but floats can be summed and multiplied too.
fun {Like X Start} if {IsFloat X} andthen {IsInt Start} then {IntToFloat Start} else Start end end

fun {Boot.loop.sum Total} proc {$ X} {Update Total fun {$ Sum} {Like X Sum} + X end} end end
fun {Boot.loop.multiply Total} proc {$ X} {Update Total fun {$ Product} {Like X Product} * X end} end end
fun {Boot.loop.count Total} proc {$ B} if B then {Update Total fun {$ N} N + 1 end} end end end

fun {Boot.extremeStart} {NewCell nil} end

fun {Extreme Best Better}
   proc {$ X}
      {Update Best fun {$ Sofar} case Sofar of [Y] then [{Better Y X}] else [X] end end}
   end
end

fun {Boot.loop.minimize Best} {Extreme Best Min} end
fun {Boot.loop.maximize Best} {Extreme Best Max} end
