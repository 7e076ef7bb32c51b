% Any list here may be an unfinished stream. So each walk waits in a `case`,
% gives its output as it goes, and keeps no hold on the elements behind it. That
% is why an error shows the tail where the walk stopped, and not the whole list.
declare

fun {NotAList Name Args} {Boot.typeError Name Args list 1} end

% Building

fun {List.number From To Step}
   {Boot.expectInts 'List.number' [From To Step] 3}
   if Step > 0 then {Rising From To Step} else {Falling From To Step} end
end

fun {Rising I To Step}
   if I =< To then I|{Rising I+Step To Step} else nil end
end

fun {Falling I To Step}
   if I >= To then I|{Falling I+Step To Step} else nil end
end

fun {List.append Xs Ys}
   case Xs of nil then Ys
   [] X|Xr then X|{List.append Xr Ys}
   else raise {NotAList 'List.append' [Xs Ys]} end
   end
end

fun {List.reverse Xs} {ReverseOnto Xs nil} end

fun {ReverseOnto Xs Done}
   case Xs of nil then Done
   [] X|Xr then {ReverseOnto Xr X|Done}
   else raise {NotAList 'List.reverse' [Xs]} end
   end
end

% What is not a list is a leaf, even at the top.
fun {List.flatten Xs}
   if {List.is Xs} then {Leaves Xs nil} else Xs end
end

% Outer is what remains of each enclosing list, so nesting takes no stack.
fun {Leaves Xs Outer}
   case Xs of X|Xr then
      if {List.is X} then {Leaves X Xr|Outer} else X|{Leaves Xr Outer} end
   elsecase Outer of Ys|More then {Leaves Ys More}
   else nil
   end
end

% Asking

fun {List.is X}
   case X of nil then true
   [] _|Xr then {List.is Xr}
   else false
   end
end

fun {List.length Xs} {Count Xs 0} end

fun {Count Xs N}
   case Xs of nil then N
   [] _|Xr then {Count Xr N+1}
   else raise {NotAList 'List.length' [Xs]} end
   end
end

fun {List.nth Xs N}
   if {IsInt N} andthen N >= 1 then {Seek Xs 1 N}
   else raise {Boot.typeError 'List.nth' [Xs N] 'positive int' 2} end
   end
end

fun {Seek Xs I N}
   case Xs of nil then
      Comment = {VirtualString.toAtom 'the list has length '#(I-1)}
   in
      raise
         {Exception.error kernel(type 'List.nth' [Xs N] 'position in the list' 2 Comment)}
      end
   [] X|Xr then if I == N then X else {Seek Xr I+1 N} end
   else raise {NotAList 'List.nth' [Xs N]} end
   end
end

fun {List.last Xs}
   case Xs of X|Xr then {LastAfter Xr X}
   else raise {Boot.typeError 'List.last' [Xs] 'non-empty list' 1} end
   end
end

fun {LastAfter Xs Previous}
   case Xs of nil then Previous
   [] X|Xr then {LastAfter Xr X}
   else raise {NotAList 'List.last' [Xs]} end
   end
end

fun {List.member X Ys}
   case Ys of nil then false
   [] Y|Yr then X == Y orelse {List.member X Yr}
   else raise {Boot.typeError 'List.member' [X Ys] list 2} end
   end
end

fun {List.sub Xs Ys}
   case Xs of nil then true
   [] X|Xr then
      case Ys of nil then false
      [] Y|Yr then if X == Y then {List.sub Xr Yr} else {List.sub Xs Yr} end
      else raise {Boot.typeError 'List.sub' [Xs Ys] list 2} end
      end
   else raise {NotAList 'List.sub' [Xs Ys]} end
   end
end

fun {List.isPrefix Xs Ys}
   case Xs of nil then true
   [] X|Xr then
      case Ys of nil then false
      [] Y|Yr then X == Y andthen {List.isPrefix Xr Yr}
      else raise {Boot.typeError 'List.isPrefix' [Xs Ys] list 2} end
      end
   else raise {NotAList 'List.isPrefix' [Xs Ys]} end
   end
end

% Cutting. The count is tested before the list, so that taking N elements of a
% lazy list computes exactly N.

fun {List.subtract Xs Y}
   case Xs of nil then nil
   [] X|Xr then if X == Y then Xr else X|{List.subtract Xr Y} end
   else raise {NotAList 'List.subtract' [Xs Y]} end
   end
end

fun {List.take Xs N}
   if {IsInt N} then {Take Xs N}
   else raise {Boot.typeError 'List.take' [Xs N] int 2} end
   end
end

fun {Take Xs N}
   if N =< 0 then nil
   elsecase Xs of nil then nil
   [] X|Xr then X|{Take Xr N-1}
   else raise {NotAList 'List.take' [Xs N]} end
   end
end

fun {List.drop Xs N}
   if {IsInt N} then {Drop Xs N}
   else raise {Boot.typeError 'List.drop' [Xs N] int 2} end
   end
end

fun {Drop Xs N}
   if N =< 0 then Xs
   elsecase Xs of nil then nil
   [] _|Xr then {Drop Xr N-1}
   else raise {NotAList 'List.drop' [Xs N]} end
   end
end

proc {List.takeDrop Xs N ?Front ?Back}
   if {IsInt N} then {TakeDrop Xs N Front Back}
   else raise {Boot.typeError 'List.takeDrop' [Xs N] int 2} end
   end
end

proc {TakeDrop Xs N ?Front ?Back}
   if N =< 0 then Front = nil Back = Xs
   elsecase Xs of nil then Front = nil Back = nil
   [] X|Xr then More in Front = X|More {TakeDrop Xr N-1 More Back}
   else raise {NotAList 'List.takeDrop' [Xs N]} end
   end
end

% Sorting

fun {List.sort Xs Before}
   if {List.is Xs} then
      if Xs == nil then nil else {SortFront Xs {List.length Xs} Before _} end
   else raise {NotAList 'List.sort' [Xs Before]} end
   end
end

% Sorts the first N elements, at least one, and gives the others as Rest.
fun {SortFront Xs N Before ?Rest}
   if N == 1 then
      Rest = Xs.2
      [Xs.1]
   else
      Half = N div 2
      Middle
      Left = {SortFront Xs Half Before Middle}
      Right = {SortFront Middle N-Half Before Rest}
   in
      {List.merge Left Right Before}
   end
end

% A tie goes to Ys unless Before accepts it, so =< sorts stably and < does not.
% Programs written for Mozart print ties in this order.
fun {List.merge Xs Ys Before}
   case Xs of nil then Ys
   [] X|Xr then
      case Ys of nil then Xs
      [] Y|Yr then
         if {Before X Y} then X|{List.merge Xr Ys Before}
         else Y|{List.merge Xs Yr Before}
         end
      else raise {Boot.typeError 'List.merge' [Xs Ys Before] list 2} end
      end
   else raise {NotAList 'List.merge' [Xs Ys Before]} end
   end
end

% Converting. The builtins would start over after each wait, so they are called
% only once the list has ended.

fun {List.toTuple Label Xs}
   if {List.is Xs} then {Boot.listToTuple Label Xs}
   else raise {Boot.typeError 'List.toTuple' [Label Xs] list 2} end
   end
end

fun {List.toRecord Label Pairs}
   if {List.is Pairs} then {Boot.listToRecord Label Pairs}
   else raise {Boot.typeError 'List.toRecord' [Label Pairs] list 2} end
   end
end

% Mapping

fun {List.map Xs F}
   case Xs of nil then nil
   [] X|Xr then {F X}|{List.map Xr F}
   else raise {NotAList 'List.map' [Xs F]} end
   end
end

fun {List.mapInd Xs F} {MapFrom Xs 1 F} end

fun {MapFrom Xs I F}
   case Xs of nil then nil
   [] X|Xr then {F I X}|{MapFrom Xr I+1 F}
   else raise {NotAList 'List.mapInd' [Xs F]} end
   end
end

fun {List.zip Xs Ys F}
   case Xs of nil then
      case Ys of nil then nil else raise {Uneven Xs Ys F} end end
   [] X|Xr then
      case Ys of Y|Yr then {F X Y}|{List.zip Xr Yr F} else raise {Uneven Xs Ys F} end end
   else raise {NotAList 'List.zip' [Xs Ys F]} end
   end
end

fun {Uneven Xs Ys F}
   {Boot.typeError 'List.zip' [Xs Ys F] 'list as long as the first' 2}
end

% Folding

fun {List.foldL Xs F Sofar}
   case Xs of nil then Sofar
   [] X|Xr then {List.foldL Xr F {F Sofar X}}
   else raise {NotAList 'List.foldL' [Xs F Sofar]} end
   end
end

fun {List.foldLInd Xs F Sofar} {FoldLFrom Xs 1 F Sofar} end

fun {FoldLFrom Xs I F Sofar}
   case Xs of nil then Sofar
   [] X|Xr then {FoldLFrom Xr I+1 F {F I Sofar X}}
   else raise {NotAList 'List.foldLInd' [Xs F Sofar]} end
   end
end

fun {List.foldR Xs F Start}
   case Xs of nil then Start
   [] X|Xr then {F X {List.foldR Xr F Start}}
   else raise {NotAList 'List.foldR' [Xs F Start]} end
   end
end

fun {List.foldRInd Xs F Start} {FoldRFrom Xs 1 F Start} end

fun {FoldRFrom Xs I F Start}
   case Xs of nil then Start
   [] X|Xr then {F I X {FoldRFrom Xr I+1 F Start}}
   else raise {NotAList 'List.foldRInd' [Xs F Start]} end
   end
end

fun {List.foldLTail Xs F Sofar}
   case Xs of nil then Sofar
   [] _|Xr then {List.foldLTail Xr F {F Sofar Xs}}
   else raise {NotAList 'List.foldLTail' [Xs F Sofar]} end
   end
end

fun {List.foldLTailInd Xs F Sofar} {FoldLTailFrom Xs 1 F Sofar} end

fun {FoldLTailFrom Xs I F Sofar}
   case Xs of nil then Sofar
   [] _|Xr then {FoldLTailFrom Xr I+1 F {F I Sofar Xs}}
   else raise {NotAList 'List.foldLTailInd' [Xs F Sofar]} end
   end
end

fun {List.foldRTail Xs F Start}
   case Xs of nil then Start
   [] _|Xr then {F Xs {List.foldRTail Xr F Start}}
   else raise {NotAList 'List.foldRTail' [Xs F Start]} end
   end
end

fun {List.foldRTailInd Xs F Start} {FoldRTailFrom Xs 1 F Start} end

fun {FoldRTailFrom Xs I F Start}
   case Xs of nil then Start
   [] _|Xr then {F I Xs {FoldRTailFrom Xr I+1 F Start}}
   else raise {NotAList 'List.foldRTailInd' [Xs F Start]} end
   end
end

% Visiting

proc {List.forAll Xs P}
   case Xs of nil then skip
   [] X|Xr then {P X} {List.forAll Xr P}
   else raise {NotAList 'List.forAll' [Xs P]} end
   end
end

proc {List.forAllInd Xs P} {ForAllFrom Xs 1 P} end

proc {ForAllFrom Xs I P}
   case Xs of nil then skip
   [] X|Xr then {P I X} {ForAllFrom Xr I+1 P}
   else raise {NotAList 'List.forAllInd' [Xs P]} end
   end
end

proc {List.forAllTail Xs P}
   case Xs of nil then skip
   [] _|Xr then {P Xs} {List.forAllTail Xr P}
   else raise {NotAList 'List.forAllTail' [Xs P]} end
   end
end

proc {List.forAllTailInd Xs P} {ForAllTailFrom Xs 1 P} end

proc {ForAllTailFrom Xs I P}
   case Xs of nil then skip
   [] _|Xr then {P I Xs} {ForAllTailFrom Xr I+1 P}
   else raise {NotAList 'List.forAllTailInd' [Xs P]} end
   end
end

% Testing

fun {List.all Xs Test}
   case Xs of nil then true
   [] X|Xr then {Test X} andthen {List.all Xr Test}
   else raise {NotAList 'List.all' [Xs Test]} end
   end
end

fun {List.allInd Xs Test} {AllFrom Xs 1 Test} end

fun {AllFrom Xs I Test}
   case Xs of nil then true
   [] X|Xr then {Test I X} andthen {AllFrom Xr I+1 Test}
   else raise {NotAList 'List.allInd' [Xs Test]} end
   end
end

fun {List.allTail Xs Test}
   case Xs of nil then true
   [] _|Xr then {Test Xs} andthen {List.allTail Xr Test}
   else raise {NotAList 'List.allTail' [Xs Test]} end
   end
end

fun {List.allTailInd Xs Test} {AllTailFrom Xs 1 Test} end

fun {AllTailFrom Xs I Test}
   case Xs of nil then true
   [] _|Xr then {Test I Xs} andthen {AllTailFrom Xr I+1 Test}
   else raise {NotAList 'List.allTailInd' [Xs Test]} end
   end
end

fun {List.some Xs Test}
   case Xs of nil then false
   [] X|Xr then {Test X} orelse {List.some Xr Test}
   else raise {NotAList 'List.some' [Xs Test]} end
   end
end

fun {List.someInd Xs Test} {SomeFrom Xs 1 Test} end

fun {SomeFrom Xs I Test}
   case Xs of nil then false
   [] X|Xr then {Test I X} orelse {SomeFrom Xr I+1 Test}
   else raise {NotAList 'List.someInd' [Xs Test]} end
   end
end

% Selecting

fun {List.filter Xs Test}
   case Xs of nil then nil
   [] X|Xr then
      if {Test X} then X|{List.filter Xr Test} else {List.filter Xr Test} end
   else raise {NotAList 'List.filter' [Xs Test]} end
   end
end

fun {List.filterInd Xs Test} {FilterFrom Xs 1 Test} end

fun {FilterFrom Xs I Test}
   case Xs of nil then nil
   [] X|Xr then
      if {Test I X} then X|{FilterFrom Xr I+1 Test} else {FilterFrom Xr I+1 Test} end
   else raise {NotAList 'List.filterInd' [Xs Test]} end
   end
end

proc {List.partition Xs Test ?Yes ?No}
   case Xs of nil then Yes = nil No = nil
   [] X|Xr then More in
      if {Test X} then Yes = X|More {List.partition Xr Test More No}
      else No = X|More {List.partition Xr Test Yes More}
      end
   else raise {NotAList 'List.partition' [Xs Test]} end
   end
end

proc {List.partitionInd Xs Test ?Yes ?No} {PartitionFrom Xs 1 Test Yes No} end

proc {PartitionFrom Xs I Test ?Yes ?No}
   case Xs of nil then Yes = nil No = nil
   [] X|Xr then More in
      if {Test I X} then Yes = X|More {PartitionFrom Xr I+1 Test More No}
      else No = X|More {PartitionFrom Xr I+1 Test Yes More}
      end
   else raise {NotAList 'List.partitionInd' [Xs Test]} end
   end
end

fun {List.takeWhile Xs Test}
   case Xs of nil then nil
   [] X|Xr then if {Test X} then X|{List.takeWhile Xr Test} else nil end
   else raise {NotAList 'List.takeWhile' [Xs Test]} end
   end
end

fun {List.takeWhileInd Xs Test} {TakeWhileFrom Xs 1 Test} end

fun {TakeWhileFrom Xs I Test}
   case Xs of nil then nil
   [] X|Xr then if {Test I X} then X|{TakeWhileFrom Xr I+1 Test} else nil end
   else raise {NotAList 'List.takeWhileInd' [Xs Test]} end
   end
end

fun {List.dropWhile Xs Test}
   case Xs of nil then nil
   [] X|Xr then if {Test X} then {List.dropWhile Xr Test} else Xs end
   else raise {NotAList 'List.dropWhile' [Xs Test]} end
   end
end

fun {List.dropWhileInd Xs Test} {DropWhileFrom Xs 1 Test} end

fun {DropWhileFrom Xs I Test}
   case Xs of nil then nil
   [] X|Xr then if {Test I X} then {DropWhileFrom Xr I+1 Test} else Xs end
   else raise {NotAList 'List.dropWhileInd' [Xs Test]} end
   end
end

proc {List.takeDropWhile Xs Test ?Front ?Back}
   case Xs of nil then Front = nil Back = nil
   [] X|Xr then
      if {Test X} then More in Front = X|More {List.takeDropWhile Xr Test More Back}
      else Front = nil Back = Xs
      end
   else raise {NotAList 'List.takeDropWhile' [Xs Test]} end
   end
end

proc {List.takeDropWhileInd Xs Test ?Front ?Back}
   {TakeDropWhileFrom Xs 1 Test Front Back}
end

proc {TakeDropWhileFrom Xs I Test ?Front ?Back}
   case Xs of nil then Front = nil Back = nil
   [] X|Xr then
      if {Test I X} then More in Front = X|More {TakeDropWhileFrom Xr I+1 Test More Back}
      else Front = nil Back = Xs
      end
   else raise {NotAList 'List.takeDropWhileInd' [Xs Test]} end
   end
end
