package store

import "github.com/oztools/oztools/runtime/internal/heap"

// Type is a set of the primary types.
type Type uint32

// The primary types. Each determined value has exactly one.
const (
	SmallInt Type = 1 << iota
	BigInt
	Float
	Atom
	Bool
	OtherName
	Compound // a tuple that has fields
	Keyed    // a record that is not a tuple
	Procedure
	Cell
	Port
	Lock
	Coordinator // of any Sort
	Array
	Dictionary
	PlainChunk
	Class
	Object
	Thread
	Coroutine
	WeakDictionary
	Handle
	ByteString
	BitString
	BitArray
	Space

	endOfPrimaryTypes
)

// Further things that a builtin can ask of an argument. They do not combine.
const (
	// Any is taken as it is, bound or not, and may be kept or unified.
	Any Type = 0
	// Peek is like Any, but is only looked at.
	Peek = endOfPrimaryTypes << iota
	// Char is a code point.
	Char
	// String is a whole list of code points.
	String
	// VirtualString is a whole virtual string.
	VirtualString
	// List is a list whose length is known; its elements may be unbound.
	List
)

// Unions of primary types.
const (
	Int        = SmallInt | BigInt
	Number     = Int | Float
	Name       = Bool | OtherName
	Literal    = Atom | Name
	Feature    = Int | Literal
	Tuple      = Literal | Compound
	Record     = Tuple | Keyed
	Chunk      = PlainChunk | Class | Object | Array | Dictionary | Port | Lock | BitArray | WeakDictionary
	Comparable = Number | Atom
	Value      = endOfPrimaryTypes - 1
)

var kindTypes = [32]Type{
	heap.KindCoordinator: Coordinator,

	heap.KindProc: Procedure, heap.KindCell: Cell, heap.KindPort: Port, heap.KindLock: Lock,
	heap.KindArray: Array, heap.KindDictionary: Dictionary, heap.KindChunk: PlainChunk,
	heap.KindClass: Class, heap.KindInstance: Object, heap.KindThread: Thread,
	heap.KindWeakDictionary: WeakDictionary, heap.KindHandle: Handle, heap.KindBigInt: BigInt,
	heap.KindFloat: Float, heap.KindByteString: ByteString, heap.KindBitString: BitString,
	heap.KindBitArray: BitArray, heap.KindCoroutine: Coroutine, heap.KindSpace: Space,
}

// TypeOf returns the primary type of a dereferenced word, or 0 for an unbound variable.
func TypeOf(w Word) Type {
	switch w.Tag() {
	case heap.TagInt:
		return SmallInt
	case heap.TagCons:
		return Compound
	case heap.TagRecord:
		if w.Header().HeaderAux()&1 != 0 {
			return Compound
		}
		return Keyed
	case heap.TagObject:
		return kindTypes[w.Header().HeaderKind()]
	case heap.TagFloat:
		return Float
	}
	switch {
	case w.IsAtom():
		return Atom
	case w.IsBool():
		return Bool
	case w.IsName():
		return OtherName
	}
	return 0
}

// Has reports whether the dereferenced word w belongs to t.
func (t Type) Has(w Word) bool { return TypeOf(w)&t != 0 }

// plainTypes gives the type that the low byte of a value, or of an object's header, settles. All have Peek.
var plainTypes = func() (types [256]Type) {
	for b := range types {
		switch w := Word(b); {
		case w.IsMeta():
			types[b] = kindTypes[w.HeaderKind()] &^ BigInt
		case w.IsInt(), w.IsAtom(), w.IsCons(), w.IsSmallFloat():
			types[b] = TypeOf(w)
		}
		types[b] |= Peek
	}
	return types
}()

// PlainlyHas is a quick Has for the common arguments of builtins. It may say no where Has says yes.
func (t Type) PlainlyHas(w Word) bool {
	if w.IsObject() {
		w = w.Header()
	}
	return plainTypes[uint8(w)]&t != 0
}

var typeNames = map[Type]string{
	SmallInt: "int", BigInt: "int", Int: "int", Float: "float", Number: "number", Atom: "atom",
	Bool: "bool", OtherName: "name", Name: "name", Literal: "literal", Feature: "feature",
	Compound: "tuple", Tuple: "tuple", Keyed: "record", Record: "record", Procedure: "procedure",
	Cell: "cell", Port: "port", Lock: "lock", Array: "array", Dictionary: "dictionary",
	PlainChunk: "chunk", Chunk: "chunk", Class: "class", Object: "object", Thread: "thread",
	WeakDictionary: "weakDictionary", Handle: "foreignPointer", ByteString: "byteString",
	BitString: "bitString", BitArray: "bitArray", Comparable: "comparable", Coroutine: "coroutine", Space: "space",
	Record | Chunk: "recordOrChunk", Procedure | Object: "procedureOrObject",
	Char: "char", String: "string", VirtualString: "virtualString", List: "list",
}

// String returns the name that Oz gives the type.
func (t Type) String() string {
	if name, ok := typeNames[t]; ok {
		return name
	}
	return "value"
}
