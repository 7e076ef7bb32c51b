% Functors and their linking. A table holds the modules of one manager, each as
% [Module], so that looking one up does not make it needed.
declare

Boot.rootTable = {NewDictionary}

fun {Boot.makeFunctor Imports Exports Body File}
   {NewChunk 'functor'('import':Imports 'export':Exports apply:Body file:File)}
end

fun {KeyName Key}
   case Key of system(Name) then {VirtualString.toAtom 'x-oz:'#Name} [] file(Path) then Path end
end

proc {Boot.enterModule Table Url Importer Module}
   Table.{KeyName {Boot.moduleKey Url Importer}} := [Module]
end

fun {Boot.linkModule Table Url Importer}
   Key = {Boot.moduleKey Url Importer}
   Old New
in
   {Dictionary.condExchange Table {KeyName Key} nil Old New}
   New = case Old of nil then [{Load Table Key}] else Old end
   {Wait New}
   New.1
end

fun {Load Table Key}
   case Key
   of file(Path) then {ByNeedFuture fun {$} {Boot.applyFunctor Table {{Boot.functorMaker Path}} Path} end}
   [] system(Name) then
      case {Boot.systemModule Name} of value(Module) then Module [] maker(Make) then {Make} end
   end
end

fun {Import Table Name Info Importer}
   {Boot.linkModule Table if {HasFeature Info 'from'} then Info.'from' else {Boot.nameUrl Name} end Importer}
end

fun {Boot.'require' Name Info Importer} {Import Boot.rootTable Name Info Importer} end

% Relative imports start from Base, or if that is unit, from the functor's own file.
fun {Boot.applyFunctor Table F Base}
   if {Functor.is F} then
      Importer = if Base == unit then {CondSelect F file unit} else Base end
      Imports = {Record.mapInd F.'import' fun {$ Name Info} {Import Table Name Info Importer} end}
   in
      {F.apply Imports}
   else raise {Boot.typeError 'Module.apply' [F] 'functor' 1} end
   end
end

proc {Boot.runFunctor F}
   Module
in
   {Boot.enterModule Boot.rootTable F.file '' !!Module}
   Module = {Boot.applyFunctor Boot.rootTable F unit}
end
