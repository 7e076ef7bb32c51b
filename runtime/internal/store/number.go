package store

import (
	"cmp"
	"errors"
	"math"
	"math/big"
	"math/bits"
	"strconv"
	"strings"

	"github.com/oztools/oztools/runtime/internal/heap"
)

// MaxIntBits is the size of the largest integer.
const MaxIntBits = 1 << 27

// The ways in which arithmetic fails.
var (
	ErrOperands   = errors.New("operands of the wrong type")
	ErrZero       = errors.New("division by zero")
	ErrIntTooLong = errors.New("an integer would have more than 40 million digits")
)

// Integer makes an integer of any size.
func (s *Store) Integer(n int64) Word {
	if heap.MinInt <= n && n <= heap.MaxInt {
		return heap.Int(n)
	}
	return boxBig(s.Region, big.NewInt(n))
}

// FromBig makes an integer, in one word if it fits.
func (s *Store) FromBig(n *big.Int) Word {
	if n.IsInt64() {
		return s.Integer(n.Int64())
	}
	return boxBig(s.Region, n)
}

// A big integer holds its magnitude, and has its sign in its header.
func boxBig(r *heap.Region, n *big.Int) Word {
	var negative uint32
	if n.Sign() < 0 {
		negative = 1
	}
	w := r.NewBoxed(heap.Header(heap.KindBigInt, len(n.Bits()), negative))
	copy(w.Digits(), n.Bits())
	return w
}

// Big sets n, which must be fresh, to the integer w. It may share w's digits, so only read it.
func Big(w Word, n *big.Int) *big.Int {
	if w.IsInt() {
		return n.SetInt64(int64(w.Int()))
	}
	if n.SetBits(w.Digits()); w.Header().HeaderAux() != 0 {
		n.Neg(n)
	}
	return n
}

// FromFloat makes a float.
func (s *Store) FromFloat(f float64) Word {
	if w, ok := heap.SmallFloat(f); ok {
		return w
	}
	if math.IsNaN(f) {
		f = math.NaN() // one bit pattern, so that it unifies with itself
	}
	return s.NewObject(heap.KindFloat, Word(math.Float64bits(f)))
}

// FloatOf returns the value of a float.
func FloatOf(w Word) float64 {
	if w.IsSmallFloat() {
		return w.SmallFloat()
	}
	return math.Float64frombits(uint64(w.Slot(0).Peek()))
}

func floats(a, b Word) bool {
	return (a.IsSmallFloat() || a.Is(heap.KindFloat)) && (b.IsSmallFloat() || b.Is(heap.KindFloat))
}

func (s *Store) bigOp(a, b Word, op func(z, x, y *big.Int) *big.Int) (Word, error) {
	if !Int.Has(a) || !Int.Has(b) {
		return heap.None, ErrOperands
	}
	scratch := &s.arithmetic
	z := op(&scratch.result, scratch.operands[0].set(a), scratch.operands[1].set(b))
	if len(z.Bits()) > maxScratchDigits {
		defer func() { *scratch = bigScratch{} }()
		if z.BitLen() > MaxIntBits {
			return heap.None, ErrIntTooLong
		}
	}
	return s.FromBig(z), nil
}

// bigScratch lets arithmetic on big integers do without Go's allocator.
type bigScratch struct {
	operands [2]bigOperand
	result   big.Int
}

const maxScratchDigits = 1 << 10

type bigOperand struct {
	big.Int
	digit [1]big.Word
}

func (o *bigOperand) set(w Word) *big.Int {
	if w.IsInt() {
		o.SetBits(o.digit[:0]) // or it would overwrite the last operand's digits
	}
	return Big(w, &o.Int)
}

// Add returns a+b.
func (s *Store) Add(a, b Word) (Word, error) {
	switch {
	case (a | b).IsInt():
		return s.Integer(int64(a.Int() + b.Int())), nil
	case floats(a, b):
		return s.FromFloat(FloatOf(a) + FloatOf(b)), nil
	}
	return s.bigOp(a, b, (*big.Int).Add)
}

// Sub returns a-b.
func (s *Store) Sub(a, b Word) (Word, error) {
	switch {
	case (a | b).IsInt():
		return s.Integer(int64(a.Int() - b.Int())), nil
	case floats(a, b):
		return s.FromFloat(FloatOf(a) - FloatOf(b)), nil
	}
	return s.bigOp(a, b, (*big.Int).Sub)
}

// Mul returns a*b.
func (s *Store) Mul(a, b Word) (Word, error) {
	switch {
	case (a | b).IsInt():
		x, y := a.Int(), b.Int()
		if high, low := bits.Mul64(uint64(max(x, -x)), uint64(max(y, -y))); high == 0 && low <= math.MaxInt64 {
			return s.Integer(int64(x * y)), nil
		}
	case floats(a, b):
		return s.FromFloat(FloatOf(a) * FloatOf(b)), nil
	case a.Is(heap.KindBigInt) && b.Is(heap.KindBigInt) && (a.Size()+b.Size()-2)*64 > MaxIntBits:
		return heap.None, ErrIntTooLong
	}
	return s.bigOp(a, b, (*big.Int).Mul)
}

// Div returns the integer a div b, rounded towards zero.
func (s *Store) Div(a, b Word) (Word, error) {
	switch {
	case b == heap.Int(0) && Int.Has(a):
		return heap.None, ErrZero
	case (a | b).IsInt():
		return s.Integer(int64(a.Int() / b.Int())), nil
	}
	return s.bigOp(a, b, (*big.Int).Quo)
}

// Mod returns the integer a mod b, which has the sign of a.
func (s *Store) Mod(a, b Word) (Word, error) {
	switch {
	case b == heap.Int(0) && Int.Has(a):
		return heap.None, ErrZero
	case (a | b).IsInt():
		return heap.Int(a.Int() % b.Int()), nil
	}
	return s.bigOp(a, b, (*big.Int).Rem)
}

// Divide returns the float a/b.
func (s *Store) Divide(a, b Word) (Word, error) {
	if !floats(a, b) {
		return heap.None, ErrOperands
	}
	return s.FromFloat(FloatOf(a) / FloatOf(b)), nil
}

// Negate returns ~a.
func (s *Store) Negate(a Word) (Word, error) {
	if Float.Has(a) {
		return s.FromFloat(-FloatOf(a)), nil
	}
	return s.Sub(heap.Int(0), a)
}

// CompareInts orders two integers of any size.
func CompareInts(a, b Word) int {
	if (a | b).IsInt() {
		return cmp.Compare(a.Int(), b.Int())
	}
	// A big integer lies outside the range of the small, so its signed length orders it against them.
	if order := cmp.Compare(signedLength(a), signedLength(b)); order != 0 {
		return order
	}
	for i := a.Size() - 1; i >= 0; i-- {
		if x, y := a.Digits()[i], b.Digits()[i]; x != y {
			return cmp.Compare(x, y) * cmp.Compare(signedLength(a), 0)
		}
	}
	return 0
}

func signedLength(n Word) int {
	switch {
	case n.IsInt():
		return 0
	case n.Header().HeaderAux() != 0:
		return -n.Size()
	}
	return n.Size()
}

// Less reports whether a < b, or a =< b if orEqual is set. Both must be
// integers, floats or atoms.
func (y *Symbols) Less(a, b Word, orEqual bool) (bool, error) {
	var order int
	switch {
	case a.Is(heap.KindBigInt) && b.Is(heap.KindBigInt):
		order = CompareInts(a, b)
	case Int.Has(a) && Int.Has(b), a.IsAtom() && b.IsAtom():
		order = y.CompareFeatures(a, b)
	case floats(a, b):
		return FloatOf(a) < FloatOf(b) || orEqual && FloatOf(a) == FloatOf(b), nil
	default:
		return false, ErrOperands
	}
	return order < 0 || orEqual && order == 0, nil
}

// DefaultFloatDigits is the precision that Mozart prints, on which programs' output depends.
const DefaultFloatDigits = 5

// FormatFloat writes f as Oz does, with the given minus sign: "~" in Oz syntax
// and "-" in a virtual string.
func (s *Shared) FormatFloat(f float64, minus string) string {
	switch {
	case math.IsNaN(f):
		return "nan"
	case math.IsInf(f, 1):
		return "inf"
	case math.IsInf(f, -1):
		return minus + "inf"
	}
	digits := cmp.Or(int(s.FloatDigits.Load()), DefaultFloatDigits)
	format := byte('g')
	if s.FloatExponent.Load() {
		format, digits = 'e', digits-1
	}
	mantissa, exponent, scaled := strings.Cut(strconv.FormatFloat(f, format, digits, 64), "e")
	if !strings.Contains(mantissa, ".") {
		mantissa += ".0"
	}
	if scaled {
		mantissa += "e" + strings.TrimPrefix(exponent, "+")
	}
	return strings.ReplaceAll(mantissa, "-", minus)
}

// FormatNumber writes an integer or a float, with the given minus sign.
func (s *Shared) FormatNumber(w Word, minus string) string {
	var text string
	switch {
	case w.IsInt():
		text = strconv.Itoa(w.Int())
	case Float.Has(w):
		return s.FormatFloat(FloatOf(w), minus)
	default:
		text = Big(w, new(big.Int)).String()
	}
	if text[0] == '-' {
		return minus + text[1:]
	}
	return text
}
