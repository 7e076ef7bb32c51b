package lib

import (
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

func (r registry) defineString() {
	r.fun("String.isAtom", func(c *vm.Call) Word { return heap.Bool(spellsAtom(c.Text(0))) }, store.String)
	r.fun("String.toAtom", func(c *vm.Call) Word {
		text := c.Text(0)
		if !spellsAtom(text) {
			return c.KernelError("stringNoAtom", c.Args[0])
		}
		return c.Atom(text)
	}, store.String)

	r.fun("String.isInt", func(c *vm.Call) Word {
		_, ok := scanInt(c.Text(0))
		return heap.Bool(ok)
	}, store.String)
	r.fun("String.toInt", stringToInt, store.String)

	r.fun("String.isFloat", func(c *vm.Call) Word { return heap.Bool(spellsFloat(c.Text(0))) }, store.String)
	r.fun("String.toFloat", stringToFloat, store.String)
}

func (r registry) defineVirtualString() {
	r.fun("VirtualString.is", func(c *vm.Call) Word {
		_, obstacle := c.AppendVirtualString(nil, c.Args[0], "-")
		if obstacle.IsRef() {
			return c.Wait(obstacle)
		}
		c.SeeParts(c.Args[0])
		return heap.Bool(obstacle == heap.None)
	}, store.Value)
	r.fun("VirtualString.toString", func(c *vm.Call) Word { return stringOf(c, c.Text(0)) }, store.VirtualString)
	r.fun("VirtualString.toAtom", func(c *vm.Call) Word { return c.Atom(c.Text(0)) }, store.VirtualString)
	r.fun("VirtualString.toByteString", byteStringMake, store.VirtualString)
	r.fun("VirtualString.length", func(c *vm.Call) Word {
		return heap.Int(utf8.RuneCountInString(c.Text(0)))
	}, store.VirtualString)
}

// stringOf makes an Oz string, which takes two words for each character.
func stringOf(c *vm.Call, text string) Word {
	if !c.Fits(2 * utf8.RuneCountInString(text)) {
		return heap.Stopped
	}
	return c.String(text)
}

func spellsAtom(text string) bool { return !strings.Contains(text, "\x00") }

// cutSign also takes "-", so that a number printed from a virtual string can be read back.
func cutSign(text string) (rest string, negative bool) {
	if text != "" && (text[0] == '~' || text[0] == '-') {
		return text[1:], true
	}
	return text, false
}

// numeral is an integer in Oz syntax, taken apart.
type numeral struct {
	negative bool
	base     int
	digits   string
}

func scanInt(text string) (n numeral, ok bool) {
	const alphabet = "0123456789abcdefABCDEF"
	n.digits, n.negative = cutSign(text)
	n.base = 10
	if len(n.digits) > 1 && n.digits[0] == '0' {
		switch n.digits[1] {
		case 'x', 'X':
			n.base, n.digits = 16, n.digits[2:]
		case 'b', 'B':
			n.base, n.digits = 2, n.digits[2:]
		default:
			n.base = 8
		}
	}
	allowed := alphabet
	if n.base <= 10 {
		allowed = alphabet[:n.base]
	}
	return n, n.digits != "" && strings.TrimLeft(n.digits, allowed) == ""
}

func stringToInt(c *vm.Call) Word {
	n, ok := scanInt(c.Text(0))
	if !ok {
		return c.KernelError("stringNoInt", c.Args[0])
	}
	if float64(len(n.digits))*math.Log2(float64(n.base)) > store.MaxIntBits {
		return c.Limit(store.ErrIntTooLong)
	}
	var value big.Int
	if value.SetString(n.digits, n.base); n.negative {
		value.Neg(&value)
	}
	return c.FromBig(&value)
}

// spellsFloat recognises Oz's floats: digits, a point, then optionally more digits and an exponent.
func spellsFloat(text string) bool {
	const digits = "0123456789"
	afterInteger := func(s string) (rest string, ok bool) {
		s, _ = cutSign(s)
		rest = strings.TrimLeft(s, digits)
		return rest, len(rest) < len(s)
	}
	rest, ok := afterInteger(text)
	if !ok || !strings.HasPrefix(rest, ".") {
		return false
	}
	if rest = strings.TrimLeft(rest[1:], digits); rest != "" && (rest[0] == 'e' || rest[0] == 'E') {
		rest, ok = afterInteger(rest[1:])
	}
	return ok && rest == ""
}

func stringToFloat(c *vm.Call) Word {
	text := c.Text(0)
	if !spellsFloat(text) {
		return c.KernelError("stringNoFloat", c.Args[0])
	}
	// The only error left is overflow, for which infinity is the right result.
	f, _ := strconv.ParseFloat(strings.ReplaceAll(text, "~", "-"), 64)
	return c.FromFloat(f)
}
