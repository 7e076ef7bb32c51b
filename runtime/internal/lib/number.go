package lib

import (
	"math"
	"math/big"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

func (r registry) defineNumber() {
	r.typeTest("Number.is", store.Number)
	r.operator("Number.+", (*store.Store).Add, store.Number)
	r.operator("Number.-", (*store.Store).Sub, store.Number)
	r.operator("Number.*", (*store.Store).Mul, store.Number)
	r.fun("Number.~", func(c *vm.Call) Word { return c.Arithmetic(c.Negate(c.Args[0])) }, store.Number)
	r.fun("Number.abs", numberAbs, store.Number)
	r.fun("Number.pow", numberPow, store.Number, store.Number)
}

func (r registry) defineInt() {
	r.typeTest("Int.is", store.Int)
	r.fun("Int.isNat", func(c *vm.Call) Word { return heap.Bool(!isNegative(c.Args[0])) }, store.Int)
	r.fun("Int.isOdd", func(c *vm.Call) Word { return heap.Bool(isOdd(c.Args[0])) }, store.Int)
	r.fun("Int.isEven", func(c *vm.Call) Word { return heap.Bool(!isOdd(c.Args[0])) }, store.Int)
	r.operator("Int.div", (*store.Store).Div, store.Int)
	r.operator("Int.mod", (*store.Store).Mod, store.Int)
	r.fun("Int.+1", func(c *vm.Call) Word { return c.Arithmetic(c.Add(c.Args[0], heap.Int(1))) }, store.Int)
	r.fun("Int.-1", func(c *vm.Call) Word { return c.Arithmetic(c.Sub(c.Args[0], heap.Int(1))) }, store.Int)
	r.fun("Int.toFloat", func(c *vm.Call) Word { return c.FromFloat(nearestFloat(c.Args[0])) }, store.Int)
	r.fun("Int.toString", numberToString, store.Int)
}

func (r registry) defineFloat() {
	r.typeTest("Float.is", store.Float)
	r.operator("Float./", (*store.Store).Divide, store.Float)
	for name, f := range map[string]func(float64) float64{
		"Float.exp": math.Exp, "Float.log": math.Log, "Float.sqrt": math.Sqrt,
		"Float.ceil": math.Ceil, "Float.floor": math.Floor, "Float.round": math.RoundToEven,
		"Float.sin": math.Sin, "Float.cos": math.Cos, "Float.tan": math.Tan,
		"Float.asin": math.Asin, "Float.acos": math.Acos, "Float.atan": math.Atan,
		"Float.sinh": math.Sinh, "Float.cosh": math.Cosh, "Float.tanh": math.Tanh,
		"Float.asinh": math.Asinh, "Float.acosh": math.Acosh, "Float.atanh": math.Atanh,
	} {
		r.fun(name, func(c *vm.Call) Word { return c.FromFloat(f(c.Float(0))) }, store.Float)
	}
	for name, f := range map[string]func(x, y float64) float64{"Float.mod": math.Mod, "Float.atan2": math.Atan2} {
		r.fun(name, func(c *vm.Call) Word { return c.FromFloat(f(c.Float(0), c.Float(1))) }, store.Float, store.Float)
	}
	r.fun("Float.toInt", floatToInt, store.Float)
	r.fun("Float.toString", numberToString, store.Float)
}

// operator defines the procedure form of an infix operator on two operands of type t.
func (r registry) operator(name string, op func(s *store.Store, a, b Word) (Word, error), t store.Type) {
	r.fun(name, func(c *vm.Call) Word { return c.Arithmetic(op(c.Store, c.Args[0], c.Args[1])) }, t, t)
}

func isNegative(n Word) bool {
	if n.IsInt() {
		return n.Int() < 0
	}
	return store.Big(n, new(big.Int)).Sign() < 0
}

func isOdd(n Word) bool {
	if n.IsInt() {
		return n.Int()&1 != 0
	}
	return n.Digits()[0]&1 != 0
}

func nearestFloat(n Word) float64 {
	if n.IsInt() {
		return float64(n.Int())
	}
	f, _ := store.Big(n, new(big.Int)).Float64()
	return f
}

func numberToString(c *vm.Call) Word { return stringOf(c, c.FormatNumber(c.Args[0], "~")) }

func numberAbs(c *vm.Call) Word {
	switch x := c.Args[0]; {
	case store.Float.Has(x):
		return c.FromFloat(math.Abs(c.Float(0)))
	case isNegative(x):
		return c.Arithmetic(c.Negate(x))
	default:
		return x
	}
}

func numberPow(c *vm.Call) Word {
	base, exponent := c.Args[0], c.Args[1]
	if store.Float.Has(base) {
		if !store.Float.Has(exponent) {
			return c.TypeError(1, "float")
		}
		return c.FromFloat(math.Pow(c.Float(0), c.Float(1)))
	}
	if !store.Int.Has(exponent) || isNegative(exponent) {
		return c.TypeError(1, "non-negative int")
	}
	return c.Arithmetic(intPow(c.Store, base, exponent))
}

// intPow squares and multiplies, once it knows that the result can be held.
func intPow(s *store.Store, base, exponent Word) (power Word, err error) {
	n := clamped(exponent)
	if !exponent.IsInt() && isOdd(exponent) {
		n++ // the powers of ~1 depend on the parity that clamping lost
	}
	if magnitudeBits(base)*float64(n) > store.MaxIntBits {
		return heap.None, store.ErrIntTooLong
	}
	for power = heap.Int(1); n > 0 && err == nil; n >>= 1 {
		if n&1 != 0 {
			power, err = s.Mul(power, base)
		}
		if n > 1 && err == nil {
			base, err = s.Mul(base, base)
		}
	}
	return power, err
}

// magnitudeBits is at most the base 2 logarithm of an integer's magnitude, and close to it.
func magnitudeBits(n Word) float64 {
	if n.IsInt() {
		return math.Log2(max(math.Abs(float64(n.Int())), 1))
	}
	return float64(store.Big(n, new(big.Int)).BitLen() - 1)
}

func floatToInt(c *vm.Call) Word {
	f := math.RoundToEven(c.Float(0))
	switch {
	case math.Abs(f) < 1<<63:
		return c.Integer(int64(f))
	case math.IsNaN(f) || math.IsInf(f, 0):
		return c.TypeError(0, "finite float")
	}
	n, _ := big.NewFloat(f).Int(nil)
	return c.FromBig(n)
}
