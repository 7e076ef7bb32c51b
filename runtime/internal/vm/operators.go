package vm

import (
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

func (w *worker) arithmetic(op code.Op, x, y Word) Word {
	if !w.determined(x, y) {
		return heap.Stopped
	}
	var result Word
	var err error
	var name string
	switch op {
	case code.Add, code.AddK:
		name = "+"
		result, err = w.Add(x, y)
	case code.Sub, code.SubK:
		name = "-"
		result, err = w.Sub(x, y)
	case code.Mul:
		name = "*"
		result, err = w.Mul(x, y)
	case code.Div:
		name = "div"
		result, err = w.Div(x, y)
	case code.Mod:
		name = "mod"
		result, err = w.Mod(x, y)
	default:
		name = "/"
		result, err = w.Divide(x, y)
	}
	if err != nil {
		w.arithmeticError(err, name, x, y)
		return heap.Stopped
	}
	return result
}

func (w *worker) negate(x Word) Word {
	if !w.expect("~", store.Number, x) {
		return heap.Stopped
	}
	return w.call.Arithmetic(w.Negate(x))
}

// test returns True or False for a branch, or Stopped.
func (w *worker) test(in code.Instr) Word {
	op := in.Op()
	if op == code.Jump {
		return heap.False
	}
	x := w.value(in.A())
	switch {
	case op == code.IfBound:
		return heap.Bool(!x.IsRef())
	case op == code.IfEqual:
		return w.equal(x, w.value(in.B()))
	case op == code.IfEqualK && store.IsKinded(x):
		return w.equal(x, w.constant())
	case (op == code.MatchCons || op == code.MatchRecord) && store.IsKinded(x):
		return heap.False
	case !w.determined(x):
		return heap.Stopped
	}
	switch op {
	case code.IfTrue:
		if !x.IsBool() {
			w.kernelError("boolCaseType", unit, unit, x)
			return heap.Stopped
		}
		return x
	case code.IfEqualK:
		return heap.Bool(x == w.constant())
	case code.IfLess:
		return w.less(x, w.value(in.B()), false)
	case code.IfLessEq:
		return w.less(x, w.value(in.B()), true)
	case code.IfLessK, code.IfLessEqK:
		return w.less(x, w.constant(), op == code.IfLessEqK)
	case code.IfGreaterK, code.IfGreaterEqK:
		return w.less(w.constant(), x, op == code.IfGreaterEqK)
	}
	matches := x.IsCons()
	if op == code.MatchRecord {
		matches = x.IsRecord() && x.Header() == w.constant()
	}
	for i := 0; matches && i < store.Width(x); i++ {
		w.set(in.B()+i, store.FieldAt(x, i))
	}
	return heap.Bool(matches)
}

func (w *worker) equal(x, y Word) Word {
	equal, undecided := w.Equal(x, y)
	if len(undecided) > 0 {
		w.await(undecided...)
		return heap.Stopped
	}
	return heap.Bool(equal)
}

func (w *worker) less(x, y Word, orEqual bool) Word {
	if !w.determined(y) {
		return heap.Stopped
	}
	less, err := w.Less(x, y, orEqual)
	if err != nil {
		w.arithmeticError(err, "<", x, y)
		return heap.Stopped
	}
	return heap.Bool(less)
}

// The word after a constant feature caches a shape and the feature's place in
// it. It is one word, so racing workers can only overwrite a whole entry.
const cacheWord = 2

func (w *worker) learnField(record Word) {
	if !record.IsRecord() {
		return
	}
	if i := w.ShapeOf(record).Index(w.constant()); i >= 0 {
		w.pc.Plus(cacheWord).Swap(Word(i)<<32 | Word(record.Header().HeaderAux()+1))
	}
}

// slowly, in a cache, keeps the fast loop from an attribute that has a gate or is observed.
const slowly = 1 << 31

// cachedAttribute returns the record of an object's attributes and the place in it of the instruction's, or -1.
func (w *worker) cachedAttribute(object Word) (attrs Word, place int) {
	if attrs = object.Field(store.ObjectAttrs); !attrs.IsRecord() {
		return attrs, -1
	}
	shape := attrs.Header().HeaderAux() + 1
	if w.m.detector != nil || w.m.options.Sequencer != nil {
		shape |= slowly
	}
	if cache := w.pc.Plus(cacheWord).Load(); uint32(cache) == shape {
		return attrs, int(cache >> 32)
	}
	if place = w.ShapeOf(attrs).Index(w.constant()); place >= 0 {
		w.pc.Plus(cacheWord).Swap(Word(place)<<32 | Word(shape))
	}
	return attrs, place
}

func (w *worker) getAttribute(object Word) Word {
	if attrs, place := w.cachedAttribute(object); place >= 0 {
		return w.load(object, w.constant(), attrs, place)
	}
	return w.access(object, w.constant())
}

func (w *worker) setAttribute(object, v Word) Word {
	if attrs, place := w.cachedAttribute(object); place >= 0 {
		return w.swap(object, w.constant(), attrs, place, v, true)
	}
	return w.exchange(object, w.constant(), v, true)
}

// feature waits for the operands of a selection and checks them.
func (w *worker) feature(operation string, container, feature Word) (Word, bool) {
	if !w.determined(container, feature) {
		return none, false
	}
	key, ok := w.Feature(feature)
	switch {
	case !(store.Record | store.Chunk).Has(container):
		w.typeError(operation, []Word{container, feature}, 0, "recordOrChunk")
	case !ok:
		w.typeError(operation, []Word{container, feature}, 1, "feature")
	default:
		return key, true
	}
	return none, false
}

func (w *worker) dot(container, feature Word) Word {
	key, ok := w.feature(".", container, feature)
	if !ok || w.sequencer != nil && keyed.Has(container) && !w.gate(code.Gets, container, key) {
		return heap.Stopped
	}
	if w.detector != nil && keyed.Has(container) {
		return w.observe(code.Reads, container, key, func() Word { return w.selectField(container, key) })
	}
	return w.selectField(container, key)
}

func (w *worker) selectField(container, feature Word) Word {
	if field, found := w.Dot(container, feature); found {
		return field
	}
	return w.noFeature(container, feature)
}

func (w *worker) noFeature(container, feature Word) Word {
	kind := "."
	if container.Is(heap.KindDictionary) {
		kind = "dict"
	} else if container.Is(heap.KindArray) {
		kind = "array"
	}
	w.kernelError(kind, container, feature)
	return heap.Stopped
}

// The operators that builtins share with instructions. Each returns its result or heap.Stopped.

// Equals is `x == y`.
func (c *Call) Equals(x, y Word) Word { return c.w.equal(x, y) }

// DotOperator is `container.feature`.
func (c *Call) DotOperator(container, feature Word) Word { return c.w.dot(container, feature) }
