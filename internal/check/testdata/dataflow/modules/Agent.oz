functor export New define
   fun {New Init F} S in thread _={FoldL S F Init} end {NewPort S} end
end
