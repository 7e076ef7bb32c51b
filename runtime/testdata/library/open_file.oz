% Open.file: flags, positions, encodings and exceptions.
declare
Name = {OS.tmpnam}
class TextFile from Open.file Open.text end
fun {Opened Flags} {New TextFile init(name:Name flags:Flags)} end
fun {Contents Flags} F = {Opened Flags} in try {F read(list:$ size:all)} finally {F close} end end
proc {Fill Flags VS} F = {Opened write|create|truncate|Flags} in {F write(vs:VS)} {F close} end
proc {Refused P}
   {Show try {P} accepted
         catch system(open(Reason _ _) ...) then Reason
         [] system(os(os Op Errno _) ...) then {StringToAtom Op}#Errno
         end}
end

% Lines, characters and positions agree, although input is buffered.
{Fill nil "one\ntwo\nthree"}
F = {Opened [read write]}
{System.showInfo {F getS($)}}
{Show {F tell(offset:$)}}
{Show {F getC($)}}
{F unGetC}
{F write(vs:'TW')}
{F seek(whence:current offset:~2)}
{System.showInfo {F read(list:$ size:3 tail:"!")}}
{F seek(whence:'end' offset:~1)}
{Show {F atEnd($)}#{F getS($)}#{F atEnd($)}#{F getS($)}}
{F seek}
{Show {F read(list:$ size:0)}#{F read(list:_ len:$)}}

% A reader sees what is appended after it has met the end.
local More = {Opened [write append]} in {More putS(four)} {More close} end
{System.showInfo {F getS($)}}
{Refused proc {$} {F init(name:Name)} end}
{F close}
{F close}
{Refused proc {$} {F getC(_)} end}

% Text is UTF-8, and binary files are bytes.
{Fill nil [233 8364 &a]}
{Show {OS.stat Name}.size#{Contents [read binary]}}
local G = {Opened [read]} in {Show {G read(list:$ size:1)}#{G read(list:$ size:2)}} {G close} end
{Fill [binary] [99 233 0 255 226 130]}
{Show {OS.stat Name}.size#{Contents [read]}}

{Refused proc {$} _ = {Opened [write create exclude]} end}
{Refused proc {$} _ = {Opened [read sideways]} end}
{Refused proc {$} _ = {New Open.file init} end}
{Refused proc {$} _ = {New Open.file init(name:Name url:Name)} end}
{Refused proc {$} _ = {New Open.file init(url:Name flags:[write])} end}
{Refused proc {$} _ = {New Open.file init(name:Name mode:mode(world:[read]))} end}
{Refused proc {$} {{New Open.file init(url:'file://'#Name)} close} end}
{Show {{New class $ from Open.file BaseObject end noop} getDesc($ _)}}

% Closing one object leaves the standard stream open.
Out = {New TextFile init(name:stdout)}
{Out putS(first)}
{Out close}
{{New Open.file dOpen(0 1)} write(vs:"second\n")}

{OS.unlink Name}
{Refused proc {$} _ = {Opened [read]} end}
