package store

import (
	"unicode/utf8"

	"github.com/oztools/oztools/runtime/internal/heap"
)

// MaxTextBytes is the length of the longest text that one operation makes.
const MaxTextBytes = 1 << 28

// IsChar reports whether w is a Unicode code point.
func IsChar(w Word) bool { return w.IsInt() && uint(w.Int()) <= utf8.MaxRune }

// String makes the list of the code points in text. A byte that is not UTF-8 is read as Latin-1.
func (s *Store) String(text string) Word {
	list := heap.Nil
	for end := len(text); end > 0; {
		r, size := utf8.DecodeLastRuneInString(text[:end])
		if r == utf8.RuneError && size == 1 {
			r = rune(text[end-1])
		}
		list, end = s.Cons(heap.Int(int(r)), list), end-size
	}
	return list
}

// ByteString makes a byte string: its length, then its bytes padded with zeros.
func (s *Store) ByteString(data []byte) Word {
	w := s.NewFilled(heap.KindByteString, 1+(len(data)+heap.WordSize-1)/heap.WordSize, 0)
	w.Init(0, heap.Int(len(data)))
	copy(w.Bytes(1), data)
	return w
}

// BytesOf views the content of a byte string until the next collection.
func BytesOf(w Word) []byte { return w.Bytes(1)[:w.Field(0).Int()] }

// AppendString appends a string to text as UTF-8. The obstacle is None if all
// went well, an unbound variable to wait for, or the part that is no string.
func AppendString(text []byte, list Word) (all []byte, obstacle Word) {
	var cycle cycleGuard
	for list = Deref(list); list.IsCons() && !cycle.revisits(list); list = Deref(list.Tail()) {
		c := Deref(list.Head())
		if !IsChar(c) {
			return text, c
		}
		text = utf8.AppendRune(text, rune(c.Int()))
	}
	if list != heap.Nil {
		return text, list
	}
	return text, heap.None
}

// AppendVirtualString is AppendString for a virtual string, whose negative
// numbers it writes with the given sign. One that is cyclic or longer than
// MaxTextBytes is its own obstacle.
func (s *Store) AppendVirtualString(text []byte, vs Word, minus string) (all []byte, obstacle Word) {
	pending := append(make([]Word, 0, 16), vs)
	for parts := 0; len(pending) > 0; parts++ {
		if len(text) > MaxTextBytes || len(pending) > MaxTextBytes>>4 || parts > MaxTextBytes {
			return text, Deref(vs)
		}
		w := Deref(pending[len(pending)-1])
		pending = pending[:len(pending)-1]
		switch {
		case w == heap.Nil || w == heap.Hash:
		case w.IsAtom():
			text = append(text, s.AtomName(w)...)
		case w.IsCons():
			if text, obstacle = AppendString(text, w); obstacle != heap.None {
				return text, obstacle
			}
		case Number.Has(w):
			text = append(text, s.FormatNumber(w, minus)...)
		case w.Is(heap.KindByteString):
			text = append(text, BytesOf(w)...)
		case s.IsPair(w):
			for i := w.Size() - 1; i >= 0; i-- {
				pending = append(pending, w.Field(i))
			}
		default:
			return text, w
		}
	}
	return text, heap.None
}
