% A match is unified with the pattern in a step of its own, as in Array.oz.
declare

fun {Found Matches Pattern}
   case Matches of [Match] then Pattern = Match true else false end
end

fun {Facts.read Db Pattern} {Found {Boot.readFact Db Pattern} Pattern} end
fun {Facts.take Db Pattern} {Found {Boot.takeFact Db Pattern} Pattern} end
fun {Facts.readNow Db Pattern} {Found {Boot.readNowFact Db Pattern} Pattern} end
fun {Facts.takeNow Db Pattern} {Found {Boot.takeNowFact Db Pattern} Pattern} end

fun lazy {Matches Db Query}
   case {Boot.nextFact Db Query} of [Match] then Match|{Matches Db Query} else nil end
end

fun {Facts.readAll Db Pattern} {Matches Db {Boot.readQuery Db Pattern}} end
fun {Facts.takeAll Db Pattern} {Matches Db {Boot.takeQuery Db Pattern}} end
