package lib

import (
	"unicode"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

func (r registry) defineChar() {
	r.fun("Char.is", func(c *vm.Call) Word { return heap.Bool(store.IsChar(c.Args[0])) }, store.Value)
	for name, test := range map[string]func(rune) bool{
		"Char.isLower": unicode.IsLower, "Char.isUpper": unicode.IsUpper, "Char.isAlpha": unicode.IsLetter,
		"Char.isDigit": isDigit, "Char.isXDigit": isHexDigit, "Char.isAlNum": isAlphanumeric,
		"Char.isSpace": isSpace, "Char.isPunct": isPunctuation, "Char.isCntrl": unicode.IsControl,
		"Char.isGraph": isVisible, "Char.isPrint": isPrintable,
	} {
		r.fun(name, func(c *vm.Call) Word { return heap.Bool(test(rune(c.Int(0)))) }, store.Char)
	}
	for name, convert := range map[string]func(rune) rune{"Char.toLower": unicode.ToLower, "Char.toUpper": unicode.ToUpper} {
		r.fun(name, func(c *vm.Call) Word { return heap.Int(int(convert(rune(c.Int(0))))) }, store.Char)
	}
	r.fun("Char.type", func(c *vm.Call) Word { return c.Atom(charClass(rune(c.Int(0)))) }, store.Char)
	r.fun("Char.toAtom", func(c *vm.Call) Word {
		if c.Int(0) == 0 {
			return c.Atom("")
		}
		return c.Atom(string(rune(c.Int(0))))
	}, store.Char)
}

// Oz classifies these two by Latin-1, where Unicode would disagree.
const (
	nextLine   = 0x85 // not a space
	softHyphen = 0xad // visible
)

// isDigit admits no other script's digits, since programs compute C-&0 from one.
func isDigit(c rune) bool { return '0' <= c && c <= '9' }

func isHexDigit(c rune) bool { return isDigit(c) || 'a' <= c && c <= 'f' || 'A' <= c && c <= 'F' }

func isAlphanumeric(c rune) bool { return isDigit(c) || unicode.IsLetter(c) }

func isSpace(c rune) bool { return unicode.IsSpace(c) && c != nextLine }

func isPrintable(c rune) bool { return unicode.IsGraphic(c) || c == softHyphen }

func isVisible(c rune) bool { return isPrintable(c) && !isSpace(c) }

func isPunctuation(c rune) bool { return isVisible(c) && !isAlphanumeric(c) }

func charClass(c rune) string {
	switch {
	case unicode.IsLower(c):
		return "lower"
	case unicode.IsUpper(c):
		return "upper"
	case isDigit(c):
		return "digit"
	case isSpace(c):
		return "space"
	case isPunctuation(c):
		return "punct"
	}
	return "other"
}
