% A match is unified with the pattern in a step of its own, as in Array.oz.
declare

fun {Found Matches Pattern}
   case Matches of [Match] then Pattern = Match true else false end
end

fun {Facts.read Db Pattern} {Found {Boot.readFact Db Pattern} Pattern} end
fun {Facts.take Db Pattern} {Found {Boot.takeFact Db Pattern} Pattern} end
fun {Facts.readNow Db Pattern} {Found {Boot.readNowFact Db Pattern} Pattern} end
fun {Facts.takeNow Db Pattern} {Found {Boot.takeNowFact Db Pattern} Pattern} end

fun {Matches Db Query Later}
   case {Boot.nextFact Db Query} of [Match] then Match|{Later Later} else nil end
end

% Each has a lazy function of its own, so that the thread that waits is named after it.
fun {Facts.readAll Db Pattern} Query = {Boot.readQuery Db Pattern} in
   {Start fun lazy {$ Later} {Matches Db Query Later} end}
end

fun {Facts.takeAll Db Pattern} Query = {Boot.takeQuery Db Pattern} in
   {Start fun lazy {$ Later} {Matches Db Query Later} end}
end

fun {Start Later} {Later Later} end
