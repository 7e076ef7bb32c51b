declare

FD.inf = 0
FD.sup = 134217726

proc {FD.decl X} {FD.int 0#FD.sup X} end
proc {FD.list Length Spec Xs} Xs = {MakeList Length} {FD.dom Spec Xs} end
proc {FD.tuple Label Width Spec T} T = {MakeTuple Label Width} {FD.dom Spec T} end
proc {FD.record Label Features Spec R} R = {MakeRecord Label Features} {FD.dom Spec R} end

fun {Items Vector}
   case Vector of _|_ then Vector else {Record.toList Vector} end
end

% The products of Cs and Xss, less D, as Boot.relate takes them.
fun {Products Feature Cs Xss D}
   Coefficients = {Items Cs}
in
   if {Length Coefficients} \= {Length Xss} then
      raise {Boot.typeError Feature [Cs Xss] 'vector with one coefficient for each term' 1} end
   end
   [~1 D]|{List.zip Coefficients Xss fun {$ C Xs} {Wait C} C|Xs end}
end

fun {Singles Xs} {Map {Items Xs} fun {$ X} [X] end} end
fun {Sum Xs D} [~1 D]|{Singles Xs} end
fun {SumC Cs Xs D} {Products 'FD.sumC' Cs {Singles Xs} D} end
fun {SumCN Cs Xss D} {Products 'FD.sumCN' Cs {Map {Items Xss} Items} D} end

proc {FD.sum Xs Relation D} {Boot.relate {Sum Xs D} Relation} end
proc {FD.sumC Cs Xs Relation D} {Boot.relate {SumC Cs Xs D} Relation} end
proc {FD.sumCN Cs Xss Relation D} {Boot.relate {SumCN Cs Xss D} Relation} end
fun {FD.reified.sum Xs Relation D} {Boot.reify {Sum Xs D} Relation} end
fun {FD.reified.sumC Cs Xs Relation D} {Boot.reify {SumC Cs Xs D} Relation} end
fun {FD.reified.sumCN Cs Xss Relation D} {Boot.reify {SumCN Cs Xss D} Relation} end

proc {FD.plus X Y Z} X + Y =: Z end
proc {FD.minus X Y Z} X - Y =: Z end
proc {FD.times X Y Z} X * Y =: Z end
proc {FD.less X Y} X <: Y end
proc {FD.lesseq X Y} X =<: Y end
proc {FD.greater X Y} X >: Y end
proc {FD.greatereq X Y} X >=: Y end

proc {Refuse Strategy Expected} raise {Boot.typeError 'FD.distribute' [Strategy] Expected 1} end end

fun {ValueOf Strategy Value}
   case Value
   of min then FD.reflect.min
   [] max then FD.reflect.max
   [] mid then FD.reflect.mid
   [] splitMin then fun {$ X} 0#{FD.reflect.mid X} end
   [] splitMax then fun {$ X} {FD.reflect.mid X}+1#FD.sup end
   elseif {IsProcedure Value} then Value
   else {Refuse Strategy 'strategy whose value is min, max, mid, splitMin, splitMax or a function'} unit
   end
end

fun {Best X|Xr Before} {FoldL Xr fun {$ Best Y} if {Before Y Best} then Y else Best end end X} end

% Returns a function from the candidates to the variable to try, before those that are left; or to nil.
fun {PickerOf Strategy Order}
   Keep = case {CondSelect Strategy filter undet} of undet then unit [] F then F end
   Select = case {CondSelect Strategy select id} of id then unit [] F then F end
   fun {VariableOf X} if Select == unit then X else {Select X} end end
   fun {IsOpen X} if Keep == unit then {FD.reflect.size {VariableOf X}} > 1 else {Keep X} end end
in
   if {IsProcedure Order} then
      fun {$ Xs} case {Filter Xs IsOpen} of nil then nil [] Open then {VariableOf {Best Open Order}}|Open end end
   elseif {Not {Member Order [naive size min max nbSusps]}} then
      {Refuse Strategy 'strategy whose order is naive, size, min, max, nbSusps or a function'} unit
   elseif Keep == unit andthen Select == unit then
      fun {$ Xs} {Boot.pickVariable Order Xs} end
   else
      fun {$ Xs}
         Open = {Filter Xs IsOpen}
      in
         case {Boot.pickVariable Order {Map Open VariableOf}} of nil then nil [] X|_ then X|Open end
      end
   end
end

proc {Distribute Xs Pick Value Before}
   {Space.waitStable}
   if Before \= unit then {Before} {Space.waitStable} end
   case {Pick Xs}
   of nil then skip
   [] X|Open then Spec = {Value X} in
      choice {FD.int Spec X} [] {FD.int compl(Spec) X} end
      {Distribute Open Pick Value Before}
   end
end

% As in Mozart, any other label means `generic`.
proc {FD.distribute Strategy Vector}
   Order = case Strategy of naive then naive else {CondSelect Strategy order size} end
   Value = case Strategy of split then splitMin else {CondSelect Strategy value min} end
in
   {Distribute {Items Vector} {PickerOf Strategy Order} {ValueOf Strategy Value} {CondSelect Strategy procedure unit}}
end
