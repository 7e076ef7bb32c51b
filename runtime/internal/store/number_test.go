package store_test

import (
	"errors"
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// borders returns the integers at which an operand or a product outgrows a word, Oz's or the machine's.
func borders() (all []*big.Int) {
	for _, bits := range []uint{0, 3, 30, 31, 32, 59, 60, 61, 63, 64, 128} {
		for offset := range int64(3) {
			n := new(big.Int).Lsh(big.NewInt(1), bits)
			n.Add(n, big.NewInt(offset-1))
			all = append(all, n, new(big.Int).Neg(n))
		}
	}
	return all
}

func TestIntegersAgreeWithMathBig(t *testing.T) {
	s := newStore(t)
	operations := []struct {
		name    string
		got     func(a, b Word) (Word, error)
		want    func(z, x, y *big.Int) *big.Int
		divides bool
	}{
		{"+", s.Add, (*big.Int).Add, false}, {"-", s.Sub, (*big.Int).Sub, false}, {"*", s.Mul, (*big.Int).Mul, false},
		{"div", s.Div, (*big.Int).Quo, true}, {"mod", s.Mod, (*big.Int).Rem, true},
	}
	for _, x := range borders() {
		for _, y := range borders() {
			a, b := s.FromBig(x), s.FromBig(y)
			if less, err := s.Less(a, b, false); err != nil || less != (x.Cmp(y) < 0) {
				t.Errorf("%v < %v gave %v, %v", x, y, less, err)
			}
			for _, op := range operations {
				got, err := op.got(a, b)
				if op.divides && y.Sign() == 0 {
					if !errors.Is(err, store.ErrZero) {
						t.Errorf("%v %s 0 gave the error %v", x, op.name, err)
					}
					continue
				}
				// Equality compares words, so an integer that fits in one must never be boxed.
				want := op.want(new(big.Int), x, y)
				fits := want.IsInt64() && heap.MinInt <= want.Int64() && want.Int64() <= heap.MaxInt
				if err != nil || store.Big(got, new(big.Int)).Cmp(want) != 0 || got.IsInt() != fits {
					t.Errorf("%v %s %v gave %s, %v; want %v", x, op.name, y, s.FormatNumber(got, "-"), err, want)
				}
			}
		}
	}
}

func TestFloatsKeepEveryBit(t *testing.T) {
	s := newStore(t)
	mantissas := rapid.OneOf(rapid.SampledFrom([]uint64{0, 1, 1<<52 - 1}), rapid.Uint64Max(1<<52-1))
	rapid.Check(t, func(t *rapid.T) {
		mantissa := mantissas.Draw(t, "mantissa")
		for top := range uint64(1 << 12) { // every sign and exponent
			f := math.Float64frombits(top<<52 | mantissa)
			w := s.FromFloat(f)
			if got := store.FloatOf(w); math.Float64bits(got) != math.Float64bits(f) && (!math.IsNaN(f) || !math.IsNaN(got)) {
				t.Fatalf("%g came back as %g", f, got)
			}
			if size := math.Abs(f); (size == 0 || 1e-37 < size && size < 1e38) && !w.IsSmallFloat() {
				t.Fatalf("%g is boxed", f)
			}
		}
	})
}
