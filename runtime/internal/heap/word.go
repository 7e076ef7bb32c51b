// Package heap holds Oz values: one-word encodings, per-worker regions and a
// generational copying collector. It is the only package that uses unsafe.
//
// Memory comes from Go in pointer-free slabs, which Go neither scans nor moves,
// so an address can live in an integer. An address is good until the next
// collection.
package heap

import (
	"math"
	"math/bits"
)

// Word is an Oz value. Its low three bits are a Tag.
type Word uint64

// Tag says how to read the rest of a word.
type Tag uint8

// The tags. An aligned address reads as an integer, so code addresses can be
// kept in the heap and the collector leaves them alone.
const (
	TagInt     Tag = iota // a 61-bit integer
	TagRef                // the address of a variable's cell; an unbound plain cell refers to itself
	TagCons               // the address of a head and a tail, with no header
	TagRecord             // the address of a header and its fields
	TagObject             // the same, for every other boxed value
	TagLiteral            // an atom, a name or a marker
	TagFloat              // a float whose exponent is small
	TagMeta               // never a value: a header, a forwarding address or a suspension

	tagBits = 3
	tagMask = 1<<tagBits - 1
)

// WordSize is the size of a word in bytes.
const WordSize = 8

// The range of integers that fit in a word.
const (
	MaxInt = 1<<60 - 1
	MinInt = -1 << 60
)

// Tag returns the word's tag.
func (w Word) Tag() Tag { return Tag(w & tagMask) }

// Int encodes an integer between MinInt and MaxInt.
func Int[T int | int64](n T) Word { return Word(n << tagBits) }

// IsInt reports whether w is a one-word integer.
func (w Word) IsInt() bool { return w&tagMask == Word(TagInt) }

// Int decodes a one-word integer.
func (w Word) Int() int { return int(w) >> tagBits }

// IsRef reports whether w refers to a variable, bound or not.
func (w Word) IsRef() bool { return w&tagMask == Word(TagRef) }

// IsCons reports whether w is a list pair.
func (w Word) IsCons() bool { return w&tagMask == Word(TagCons) }

// IsRecord reports whether w is a record with fields, other than a list pair.
func (w Word) IsRecord() bool { return w&tagMask == Word(TagRecord) }

// IsObject reports whether w is a boxed value other than a record.
func (w Word) IsObject() bool { return w&tagMask == Word(TagObject) }

// IsMeta reports whether w is bookkeeping rather than a value.
func (w Word) IsMeta() bool { return w&tagMask == Word(TagMeta) }

// IsPointer reports whether w holds a heap address.
func (w Word) IsPointer() bool { return w&tagMask-1 < Word(TagObject) }

// Addr returns the address in a pointer word.
func (w Word) Addr() Addr { return Addr(w &^ tagMask) }

// Tagged makes a pointer word.
func (a Addr) Tagged(t Tag) Word { return Word(a) | Word(t) }

// A literal's low byte says which sort it is; the rest is its number.
const (
	atomByte   = Word(TagLiteral)
	nameByte   = Word(TagLiteral) | 1<<tagBits
	markerByte = Word(TagLiteral) | 2<<tagBits
)

// Literals that every program has.
const (
	Nil  = 0<<8 | atomByte
	Bar  = 1<<8 | atomByte // '|'
	Hash = 2<<8 | atomByte // '#'

	False = 0<<8 | nameByte
	True  = 1<<8 | nameByte
	Unit  = 2<<8 | nameByte
)

// Markers are words that no Oz program can see.
const (
	// None stands for no value at all: an empty slot, an absent result.
	None = 0<<8 | markerByte
	// NoVar, as a call's last argument, asks for the result in a register.
	NoVar = 1<<8 | markerByte
	// Collected replaces a dead register whose value the collector let go.
	Collected = 2<<8 | markerByte
	// Stopped is what a builtin returns when it has blocked or raised.
	Stopped = 3<<8 | markerByte
)

// Atom returns the atom with the given number.
func Atom(n int) Word { return Word(n)<<8 | atomByte }

// Name returns the name with the given number.
func Name(n uint64) Word { return Word(n)<<8 | nameByte }

// Bool returns True or False.
func Bool(b bool) Word {
	if b {
		return True
	}
	return False
}

// IsAtom reports whether w is an atom.
func (w Word) IsAtom() bool { return w&0xff == atomByte }

// IsName reports whether w is a name, which true, false and unit are.
func (w Word) IsName() bool { return w&0xff == nameByte }

// IsBool reports whether w is true or false.
func (w Word) IsBool() bool { return w|1<<8 == True }

// IsLiteral reports whether w is an atom or a name.
func (w Word) IsLiteral() bool { return w&0xff|1<<tagBits == nameByte }

// IsMarker reports whether w is one of the markers.
func (w Word) IsMarker() bool { return w&0xff == markerByte }

// LiteralNumber returns the number of an atom or a name.
func (w Word) LiteralNumber() uint64 { return uint64(w >> 8) }

// A one-word float has its sign rotated to the bottom and its exponent rebased
// into 8 bits. That covers zero and about 1e-38 to 1e38 exactly.
const floatBias = 896 << 53

// SmallFloat encodes f in one word, if it fits.
func SmallFloat(f float64) (Word, bool) {
	rotated := bits.RotateLeft64(math.Float64bits(f), 1)
	if rotated > 1 {
		if rotated -= floatBias; rotated-2 >= 1<<61-2 {
			return 0, false
		}
	}
	return Word(rotated<<tagBits) | Word(TagFloat), true
}

// IsSmallFloat reports whether w is a one-word float.
func (w Word) IsSmallFloat() bool { return w&tagMask == Word(TagFloat) }

// SmallFloat decodes a one-word float.
func (w Word) SmallFloat() float64 {
	rotated := uint64(w >> tagBits)
	if rotated > 1 {
		rotated += floatBias
	}
	return math.Float64frombits(bits.RotateLeft64(rotated, -1))
}
