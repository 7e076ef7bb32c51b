declare

proc {OS.randLimits ?Least ?Greatest} Least = 0 Greatest = {Boot.maxRandom} end

proc {OS.read Descriptor Most ?S Tail ?Count}
   Read = {Boot.read Descriptor Most Tail}
in
   S = Read.1
   Count = Read.2
end
