% The traversals of a record are those of its arity, which is a list.
declare

% The arity of the first of Args, which are the arguments of the feature Name.
fun {Features Name Args}
   if {IsRecord Args.1} then {Arity Args.1}
   else raise {Boot.typeError Name Args record 1} end
   end
end

% The record with the label of R and those of its fields that are at Keys.
fun {Only R Keys}
   {List.toRecord {Label R} {Map Keys fun {$ K} K#R.K end}}
end

% Mapping. The result is bound first, so another thread can read each field as
% soon as it is computed.

proc {Record.map R F ?Result}
   Keys = {Features 'Record.map' [R F]}
in
   Result = {Record.clone R}
   {ForAll Keys proc {$ K} {F R.K Result.K} end}
end

proc {Record.mapInd R F ?Result}
   Keys = {Features 'Record.mapInd' [R F]}
in
   Result = {Record.clone R}
   {ForAll Keys proc {$ K} {F K R.K Result.K} end}
end

proc {Record.zip R1 R2 F ?Result}
   Keys = {Features 'Record.zip' [R1 R2 F]}
in
   if {IsRecord R2} then
      Common = {Filter Keys fun {$ K} {HasFeature R2 K} end}
   in
      Result = {MakeRecord {Label R1} Common}
      {ForAll Common proc {$ K} {F R1.K R2.K Result.K} end}
   else raise {Boot.typeError 'Record.zip' [R1 R2 F] record 2} end
   end
end

% Folding, visiting and testing

fun {Record.foldL R F Start}
   {FoldL {Features 'Record.foldL' [R F Start]} fun {$ Sofar K} {F Sofar R.K} end Start}
end

fun {Record.foldLInd R F Start}
   {FoldL {Features 'Record.foldLInd' [R F Start]} fun {$ Sofar K} {F K Sofar R.K} end Start}
end

fun {Record.foldR R F Start}
   {FoldR {Features 'Record.foldR' [R F Start]} fun {$ K Sofar} {F R.K Sofar} end Start}
end

fun {Record.foldRInd R F Start}
   {FoldR {Features 'Record.foldRInd' [R F Start]} fun {$ K Sofar} {F K R.K Sofar} end Start}
end

proc {Record.forAll R P}
   {ForAll {Features 'Record.forAll' [R P]} proc {$ K} {P R.K} end}
end

proc {Record.forAllInd R P}
   {ForAll {Features 'Record.forAllInd' [R P]} proc {$ K} {P K R.K} end}
end

fun {Record.all R Test}
   {All {Features 'Record.all' [R Test]} fun {$ K} {Test R.K} end}
end

fun {Record.allInd R Test}
   {All {Features 'Record.allInd' [R Test]} fun {$ K} {Test K R.K} end}
end

fun {Record.some R Test}
   {Some {Features 'Record.some' [R Test]} fun {$ K} {Test R.K} end}
end

fun {Record.someInd R Test}
   {Some {Features 'Record.someInd' [R Test]} fun {$ K} {Test K R.K} end}
end

% Selecting

% Keeps the fields whose features a list function, such as Filter, selects.
fun {Select Name Selector R Test KeyTest}
   {Only R {Selector {Features Name [R Test]} KeyTest}}
end

% Divides the fields as a list procedure, such as List.partition, divides their
% features.
proc {Divide Name Divider R Test KeyTest ?First ?Second}
   FirstKeys SecondKeys
in
   {Divider {Features Name [R Test]} KeyTest FirstKeys SecondKeys}
   First = {Only R FirstKeys}
   Second = {Only R SecondKeys}
end

fun {Record.filter R Test}
   {Select 'Record.filter' List.filter R Test fun {$ K} {Test R.K} end}
end

fun {Record.filterInd R Test}
   {Select 'Record.filterInd' List.filter R Test fun {$ K} {Test K R.K} end}
end

fun {Record.takeWhile R Test}
   {Select 'Record.takeWhile' List.takeWhile R Test fun {$ K} {Test R.K} end}
end

fun {Record.takeWhileInd R Test}
   {Select 'Record.takeWhileInd' List.takeWhile R Test fun {$ K} {Test K R.K} end}
end

fun {Record.dropWhile R Test}
   {Select 'Record.dropWhile' List.dropWhile R Test fun {$ K} {Test R.K} end}
end

fun {Record.dropWhileInd R Test}
   {Select 'Record.dropWhileInd' List.dropWhile R Test fun {$ K} {Test K R.K} end}
end

proc {Record.partition R Test ?Yes ?No}
   {Divide 'Record.partition' List.partition R Test
    fun {$ K} {Test R.K} end Yes No}
end

proc {Record.partitionInd R Test ?Yes ?No}
   {Divide 'Record.partitionInd' List.partition R Test
    fun {$ K} {Test K R.K} end Yes No}
end

proc {Record.takeDropWhile R Test ?Front ?Back}
   {Divide 'Record.takeDropWhile' List.takeDropWhile R Test
    fun {$ K} {Test R.K} end Front Back}
end

proc {Record.takeDropWhileInd R Test ?Front ?Back}
   {Divide 'Record.takeDropWhileInd' List.takeDropWhile R Test
    fun {$ K} {Test K R.K} end Front Back}
end
