% The program in version1.ozrec, which takes many kinds of step.
declare
Stream Winner
P = {NewPort Stream}
L = {NewLock}
Sum = {NewCell 0}
Seen = {NewDictionary}
fun lazy {From N} N|{From N+1} end
Numbers = {From 1}
fun {Work T}
   thread
      for Round in 1..3 do
         lock L then Sum := @Sum*3 + T end
         Seen.T := {IsDet Winner}#{Nth Numbers Round}
         {Send P T}
      end
      try Winner = T catch failure(...) then {Show lost(T)} end
      {NewName}
   end
end
Victim
in
thread try Victim = {Thread.this} {Wait _} catch E then {Show E} end end
{ForAll Victim|{Map [1 2 3] Work} Wait}
{Thread.injectException Victim stop}
{Delay 10}
{Show @Sum#{List.take Stream 9}#{Dictionary.entries Seen}#{OS.rand}}
{Browse partial(Winner _)}
raise finished(Winner) end
