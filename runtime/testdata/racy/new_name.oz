% An arity lists names in the order in which they were made.
declare
\insert 'race.inc'
Fields = {Record.map {MakeTuple fields 4} fun {$ _} {MakeTuple rounds 20} end}
in
{Race proc {$ T Round} Fields.T.Round = {NewName}#T end}
{Show {Record.toList {List.toRecord names {Flatten {Map {Record.toList Fields} Record.toList}}}}}
