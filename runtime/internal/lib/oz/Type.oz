declare

fun {Takes X N} {IsProcedure X} andthen {ProcedureArity X} == N end

fun {Type.is.value _} true end
fun {Type.is.int X} {IsInt X} end
fun {Type.is.float X} {IsFloat X} end
fun {Type.is.number X} {IsNumber X} end
fun {Type.is.atom X} {IsAtom X} end
fun {Type.is.name X} {IsName X} end
fun {Type.is.literal X} {IsLiteral X} end
fun {Type.is.feature X} {IsInt X} orelse {IsLiteral X} end
fun {Type.is.comparable X} {IsNumber X} orelse {IsAtom X} end
fun {Type.is.ordered X} {Type.is.comparable X} end
fun {Type.is.bool X} {IsBool X} end
fun {Type.is.'true' X} X == true end
fun {Type.is.'false' X} X == false end
fun {Type.is.'unit' X} {IsUnit X} end
fun {Type.is.nilAtom X} X == nil end
fun {Type.is.char X} {IsChar X} end
fun {Type.is.string X} {IsString X} end
fun {Type.is.virtualString X} {IsVirtualString X} end
fun {Type.is.byteString X} {IsByteString X} end
fun {Type.is.bitString X} {IsBitString X} end
fun {Type.is.record X} {IsRecord X} end
fun {Type.is.tuple X} {IsTuple X} end
fun {Type.is.pair X} case X of _#_ then true else false end end
fun {Type.is.cons X} case X of _|_ then true else false end end
fun {Type.is.list X} {IsList X} end
fun {Type.is.recordOrChunk X} {IsRecord X} orelse {IsChunk X} end
fun {Type.is.chunk X} {IsChunk X} end
fun {Type.is.cell X} {IsCell X} end
fun {Type.is.array X} {IsArray X} end
fun {Type.is.bitArray X} {IsBitArray X} end
fun {Type.is.dictionary X} {IsDictionary X} end
fun {Type.is.port X} {IsPort X} end
fun {Type.is.'lock' X} {IsLock X} end
fun {Type.is.'thread' X} {IsThread X} end
fun {Type.is.'class' X} {IsClass X} end
fun {Type.is.object X} {IsObject X} end
fun {Type.is.foreignPointer X} {IsForeignPointer X} end
fun {Type.is.procedure X} {IsProcedure X} end
fun {Type.is.'procedure/0' X} {Takes X 0} end
fun {Type.is.'procedure/1' X} {Takes X 1} end
fun {Type.is.'procedure/2' X} {Takes X 2} end
fun {Type.is.'procedure/3' X} {Takes X 3} end
fun {Type.is.'procedure/4' X} {Takes X 4} end
fun {Type.is.'procedure/5' X} {Takes X 5} end
fun {Type.is.'procedure/6' X} {Takes X 6} end
fun {Type.is.'procedure/>6' X} {IsProcedure X} andthen {ProcedureArity X} > 6 end
fun {Type.is.procedureOrObject X} {IsProcedure X} orelse {IsObject X} end
fun {Type.is.unary X} {IsObject X} orelse {Takes X 1} end

fun {Type.is.propertyList X}
   case X of nil then true
   [] (Key#_)|More then {IsLiteral Key} andthen {Type.is.propertyList More}
   else false
   end
end

proc {Ask Test TypeName X}
   if {Not {Test X}} then raise {Boot.typeError 'Type.ask' [X] TypeName 1} end end
end

fun {Type.ask.generic Test TypeName}
   proc {$ X} {Ask Test TypeName X} end
end

proc {Type.ask.value _} skip end
proc {Type.ask.int X} {Ask Type.is.int int X} end
proc {Type.ask.float X} {Ask Type.is.float float X} end
proc {Type.ask.number X} {Ask Type.is.number number X} end
proc {Type.ask.atom X} {Ask Type.is.atom atom X} end
proc {Type.ask.name X} {Ask Type.is.name name X} end
proc {Type.ask.literal X} {Ask Type.is.literal literal X} end
proc {Type.ask.feature X} {Ask Type.is.feature feature X} end
proc {Type.ask.comparable X} {Ask Type.is.comparable comparable X} end
proc {Type.ask.ordered X} {Ask Type.is.ordered ordered X} end
proc {Type.ask.bool X} {Ask Type.is.bool bool X} end
proc {Type.ask.'true' X} {Ask Type.is.'true' 'true' X} end
proc {Type.ask.'false' X} {Ask Type.is.'false' 'false' X} end
proc {Type.ask.'unit' X} {Ask Type.is.'unit' 'unit' X} end
proc {Type.ask.nilAtom X} {Ask Type.is.nilAtom nilAtom X} end
proc {Type.ask.char X} {Ask Type.is.char char X} end
proc {Type.ask.string X} {Ask Type.is.string string X} end
proc {Type.ask.virtualString X} {Ask Type.is.virtualString virtualString X} end
proc {Type.ask.byteString X} {Ask Type.is.byteString byteString X} end
proc {Type.ask.bitString X} {Ask Type.is.bitString bitString X} end
proc {Type.ask.record X} {Ask Type.is.record record X} end
proc {Type.ask.tuple X} {Ask Type.is.tuple tuple X} end
proc {Type.ask.pair X} {Ask Type.is.pair pair X} end
proc {Type.ask.cons X} {Ask Type.is.cons cons X} end
proc {Type.ask.list X} {Ask Type.is.list list X} end
proc {Type.ask.propertyList X} {Ask Type.is.propertyList propertyList X} end
proc {Type.ask.recordOrChunk X} {Ask Type.is.recordOrChunk recordOrChunk X} end
proc {Type.ask.chunk X} {Ask Type.is.chunk chunk X} end
proc {Type.ask.cell X} {Ask Type.is.cell cell X} end
proc {Type.ask.array X} {Ask Type.is.array array X} end
proc {Type.ask.bitArray X} {Ask Type.is.bitArray bitArray X} end
proc {Type.ask.dictionary X} {Ask Type.is.dictionary dictionary X} end
proc {Type.ask.port X} {Ask Type.is.port port X} end
proc {Type.ask.'lock' X} {Ask Type.is.'lock' 'lock' X} end
proc {Type.ask.'thread' X} {Ask Type.is.'thread' 'thread' X} end
proc {Type.ask.'class' X} {Ask Type.is.'class' 'class' X} end
proc {Type.ask.object X} {Ask Type.is.object object X} end
proc {Type.ask.foreignPointer X} {Ask Type.is.foreignPointer foreignPointer X} end
proc {Type.ask.procedure X} {Ask Type.is.procedure procedure X} end
proc {Type.ask.'procedure/0' X} {Ask Type.is.'procedure/0' 'procedure/0' X} end
proc {Type.ask.'procedure/1' X} {Ask Type.is.'procedure/1' 'procedure/1' X} end
proc {Type.ask.'procedure/2' X} {Ask Type.is.'procedure/2' 'procedure/2' X} end
proc {Type.ask.'procedure/3' X} {Ask Type.is.'procedure/3' 'procedure/3' X} end
proc {Type.ask.'procedure/4' X} {Ask Type.is.'procedure/4' 'procedure/4' X} end
proc {Type.ask.'procedure/5' X} {Ask Type.is.'procedure/5' 'procedure/5' X} end
proc {Type.ask.'procedure/6' X} {Ask Type.is.'procedure/6' 'procedure/6' X} end
proc {Type.ask.'procedure/>6' X} {Ask Type.is.'procedure/>6' 'procedure/>6' X} end
proc {Type.ask.procedureOrObject X} {Ask Type.is.procedureOrObject procedureOrObject X} end
proc {Type.ask.unary X} {Ask Type.is.unary unary X} end
