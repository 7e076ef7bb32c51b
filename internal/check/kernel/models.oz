% Models of the library procedures whose dataflow the catalog's modes cannot express:
% they walk a stream, call back, or decide a branch.
List.forAll = proc {$ Xs P} case Xs of X|Xr then {P X} {ForAll Xr P} [] nil then skip end end
List.forAllInd = proc {$ Xs P} _ = {List.foldLInd Xs fun {$ I _ X} {P I X} unit end unit} end
List.map = fun {$ Xs F} case Xs of X|Xr then {F X}|{Map Xr F} [] nil then nil end end
List.mapInd = fun {$ Xs F}
   fun {From Xs I} case Xs of X|Xr then {F I X}|{From Xr I+1} [] nil then nil end end
in {From Xs 1} end
List.filter = fun {$ Xs F}
   case Xs of X|Xr then if {F X} then X|{Filter Xr F} else {Filter Xr F} end [] nil then nil end
end
List.foldL = fun {$ Xs F Y} case Xs of X|Xr then {FoldL Xr F {F Y X}} [] nil then Y end end
List.foldLInd = fun {$ Xs F Y}
   fun {From Xs I Y} case Xs of X|Xr then {From Xr I+1 {F I Y X}} [] nil then Y end end
in {From Xs 1 Y} end
List.foldR = fun {$ Xs F Y} case Xs of X|Xr then {F X {FoldR Xr F Y}} [] nil then Y end end
List.all = fun {$ Xs F} case Xs of X|Xr then {F X} andthen {All Xr F} [] nil then true end end
List.some = fun {$ Xs F} case Xs of X|Xr then {F X} orelse {Some Xr F} [] nil then false end end
List.member = fun {$ Y Xs} case Xs of X|Xr then X == Y orelse {Member Y Xr} [] nil then false end end
List.length = fun {$ Xs} case Xs of _|Xr then 1 + {Length Xr} [] nil then 0 end end
List.append = fun {$ Xs Ys} case Xs of X|Xr then X|{Append Xr Ys} [] nil then Ys end end
List.reverse = fun {$ Xs} {FoldL Xs fun {$ Ys X} X|Ys end nil} end
List.last = fun {$ Xs} case Xs of X|Xr then case Xr of nil then X else {List.last Xr} end end end
List.nth = fun {$ Xs N} if N == 1 then Xs.1 else {Nth Xs.2 N-1} end end
List.take = fun {$ Xs N}
   if N =< 0 then nil else case Xs of X|Xr then X|{List.take Xr N-1} [] nil then nil end end
end
List.drop = fun {$ Xs N}
   if N =< 0 then Xs else case Xs of _|Xr then {List.drop Xr N-1} [] nil then nil end end
end
List.subtract = fun {$ Xs Y}
   case Xs of X|Xr then if X == Y then Xr else X|{List.subtract Xr Y} end [] nil then nil end
end
List.zip = fun {$ Xs Ys F}
   case Xs of X|Xr then {F X Ys.1}|{List.zip Xr Ys.2 F} [] nil then nil end
end
List.make = fun {$ N} if N > 0 then _|{MakeList N-1} else nil end end
List.number = fun {$ From To Step}
   if Step > 0 andthen From =< To orelse Step < 0 andthen From >= To
   then From|{List.number From+Step To Step} else nil end
end
Loop.'for' = proc {$ From To Step P} for I in From..To;Step do {P I} end end
Port.sendRecv = proc {$ P X ?Reply} {Send P X#Reply} end
Cell.access = fun {$ C} @C end
Cell.assign = proc {$ C X} C := X end
Cell.exchange = proc {$ C ?Old New} Old = C := New end
Exception.'raise' = proc {$ E} raise E end end
Exception.raiseError = proc {$ X} raise error(X debug:unit) end end
Value.max = fun {$ X Y} if X < Y then Y else X end end
Value.min = fun {$ X Y} if X < Y then X else Y end end
Number.'+' = fun {$ X Y} X + Y end
Number.'*' = fun {$ X Y} X * Y end
Int.isOdd = fun {$ I} I mod 2 \= 0 end
Int.isEven = fun {$ I} I mod 2 == 0 end
Bool.'not' = fun {$ B} if B then false else true end end
