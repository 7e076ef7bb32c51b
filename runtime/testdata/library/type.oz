% Type: each test against one sample of every kind, and the assertions.
declare
\insert refuse.inc
Samples = s(array: {NewArray 1 1 0} atom: a bitArray: {BitArray.new 1 1}
            bitString: {BitString.make 1 nil} byteString: {ByteString.make a}
            cell: {NewCell 0} char: &a chunk: {NewChunk c} 'class': BaseObject
            dictionary: {NewDictionary} float: 1.0 int: ~1 'lock': {NewLock}
            name: {NewName} no: false nothing: unit null: nil
            object: {New BaseObject noop} p0: proc {$} skip end p1: Show p2: Abs p3: Max
            p4: FoldL p5: proc {$ _ _ _ _ _} skip end p6: ForThread
            p7: proc {$ _ _ _ _ _ _ _} skip end pair: a#b pairs: [a#1] port: {NewPort _}
            record: r(k:1) string: "s" 'thread': {Thread.this} yes: true)
proc {Row Name}
   Passing = {Arity {Record.filter Samples Type.is.Name}}
   fun {Allowed X}
      try {Type.ask.Name X} true catch error(kernel(type _ _ !Name ...) ...) then false end
   end
in
   {Show Passing}
   if {Arity {Record.filter Samples Allowed}} \= Passing then {Show disagree(Name)} end
end
{Row int}
{Row float}
{Row number}
{Row atom}
{Row name}
{Row literal}
{Row feature}
{Row comparable}
{Row ordered}
{Row bool}
{Row 'true'}
{Row 'false'}
{Row 'unit'}
{Row nilAtom}
{Row char}
{Row string}
{Row virtualString}
{Row byteString}
{Row bitString}
{Row record}
{Row tuple}
{Row pair}
{Row cons}
{Row list}
{Row propertyList}
{Row chunk}
{Row cell}
{Row array}
{Row bitArray}
{Row dictionary}
{Row port}
{Row 'lock'}
{Row 'thread'}
{Row 'class'}
{Row object}
{Row foreignPointer}
{Row procedure}
for N in 0..6 do {Row {VirtualString.toAtom 'procedure/'#N}} end
{Row 'procedure/>6'}
{Row procedureOrObject}
{Row unary}
{Show {Map [r {NewChunk c} 1] Type.is.recordOrChunk}}
{Show {Type.is.value _}}
{Type.ask.value _}
{Refuse fun {$} {Type.ask.recordOrChunk 1} unit end}
{Refuse fun {$} {{Type.ask.generic IsOdd odd} 1} fine end}
{Refuse fun {$} {{Type.ask.generic IsOdd odd} 2} fine end}
