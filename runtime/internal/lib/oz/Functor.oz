declare

fun {Functor.is X}
   {IsChunk X} andthen {HasFeature X 'import'} andthen {HasFeature X 'export'} andthen {HasFeature X apply}
end

fun {Functor.new Imports Exports Body} {Boot.makeFunctor Imports Exports Body unit} end
