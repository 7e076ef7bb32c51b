% OS: random numbers, the environment, directories and descriptors.
declare
proc {Refused P} {Show try {P} accepted catch system(os(os Op Errno _) ...) then {StringToAtom Op}#Errno end} end

% The C library's sequence for the seed 1.
{Show [{OS.rand} {OS.rand} {OS.rand}]}
{OS.srand 42}
First = {OS.rand}
{OS.srand 42}
{Show First#({OS.rand} == First)}
{Show {OS.randLimits $ _}#{OS.randLimits _}}

{Show {OS.getEnv 'OZ_TEST_VARIABLE'}}
{OS.putEnv 'OZ_TEST_VARIABLE' a#'='#1}
{System.showInfo {OS.getEnv "OZ_TEST_VARIABLE"}}
{Refused proc {$} {OS.putEnv 'A=B' c} end}

Home = {OS.getCWD}
Dir = {OS.tmpnam}
{OS.mkDir Dir ['S_IRUSR' 'S_IWUSR' 'S_IXUSR']}
{Refused proc {$} {OS.mkDir Dir nil} end}
{OS.chDir Dir}
{OS.close {OS.open b ['O_WRONLY' 'O_CREAT'] ['S_IRUSR' 'S_IWUSR']}}
D = {OS.open a ['O_RDWR' 'O_CREAT'] ['S_IRUSR' 'S_IWUSR']}
{Show {OS.write D "hello"}#{OS.lSeek D 'SEEK_SET' 1}}
local S N in {OS.read D 3 S "!" N} {System.showInfo S#N} end
{OS.close D}
{Refused proc {$} {OS.close D} end}
{Show {Map {OS.getDir '.'} StringToAtom}}
{Show {Record.subtract {OS.stat a} mtime}#{OS.stat '.'}.type}
{Refused proc {$} {OS.chDir nowhere} end}
{ForAll [a b] OS.unlink}
{OS.chDir Home}
{OS.rmDir Dir}
{Refused proc {$} _ = {OS.stat Dir} end}
{Show {OS.system "exit 3"}}
{Show {Arity {OS.uName}}}
