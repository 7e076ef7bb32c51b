% Endless rounds of port objects, streams and short-lived threads, none of which should outlast its use.
declare
fun {NewPortObject Initial Step}
   State = {NewCell Initial}
   Stream
in
   thread
      for Message in Stream break:Break do
         if Message == stop then {Break} else State := {Step @State Message} end
      end
   end
   {NewPort Stream}
end
fun {Count Sum Message}
   case Message
   of add(N) then Sum + N
   [] take(Reply) then Reply = Sum 0
   end
end
fun lazy {From N} N|{From N+1} end
fun {Double Xs} {Map Xs fun {$ X} 2*X end} end

Size = 200
Counters = for _ in 1..8 collect:C do {C {NewPortObject 0 Count}} end

% Each round makes a port object of its own, and a pipeline into each lasting one.
fun {Round}
   Total = {NewPortObject 0 Count}
   Done = {Map Counters
           fun {$ Counter}
              thread
                 Numbers = thread {List.take {From 1} Size} end
              in
                 for X in thread {Double Numbers} end do {Send Counter add(X)} end
                 {Send Total add({Send Counter take($)})}
                 unit
              end
           end}
   Sum
in
   {ForAll Done Wait}
   {Send Total take(Sum)}
   {Send Total stop}
   Sum
end

proc {Soak Rounds}
   case Rounds of N|Later then
      {Round} = {Length Counters} * Size * (Size+1)
      if N mod 10 == 0 then {Show N} end
      {Delay 20}
      {Soak Later}
   end
end
{Soak {From 1}}
