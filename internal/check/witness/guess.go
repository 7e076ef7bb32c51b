package witness

import (
	"math"
	"slices"

	"github.com/oztools/oztools/internal/check/kernel"
)

// mostQuestions is how many questions about its inputs one trial may ask.
const mostQuestions = 6

// bounds is what earlier answers say of an input. Later ones must agree, or the path is not a real one.
type bounds struct {
	low, high int64
	isInt     bool
	excluded  []*kernel.Shape
}

func boundsOf(x *term) *bounds {
	if x.more().bounds == nil {
		x.bounds = &bounds{low: math.MinInt64, high: math.MaxInt64}
	}
	return x.bounds
}

func (b *bounds) allows(shape *kernel.Shape) bool {
	return !slices.ContainsFunc(b.excluded, shape.Equal) && (!b.isInt || shape.IsInt && b.low <= shape.Int && shape.Int <= b.high)
}

// narrow takes excluded numbers off the ends of the range.
func (b *bounds) narrow() {
	for b.isInt && b.low < b.high && !b.allows(kernel.IntShape(b.low)) {
		b.low++
	}
	for b.isInt && b.low < b.high && !b.allows(kernel.IntShape(b.high)) {
		b.high--
	}
}

func (r *trial) mayGuess() bool { return r.asked < mostQuestions }

func (r *trial) answer() bool {
	if r.asked == len(r.answers) {
		r.answers = append(r.answers, true)
	}
	r.asked++
	return r.answers[r.asked-1]
}

// guessShape answers whether an input has some shape, and gives it that shape if so.
func (r *trial) guessShape(x *term, shape *kernel.Shape) bool {
	b := boundsOf(x)
	if !b.allows(shape) {
		return false
	}
	if b.isInt && b.low == b.high || r.isForced(b, shape) || r.answer() {
		r.guessedAs(x, shape)
		return true
	}
	b.excluded = append(b.excluded, shape)
	b.narrow()
	return false
}

// isForced reports whether the other half of a type has been ruled out: callers keep to
// Booleans and lists, whatever else Oz would let them pass.
func (r *trial) isForced(b *bounds, shape *kernel.Shape) bool {
	other := func(s *kernel.Shape) bool {
		return s.Equal(r.yes) && shape.Equal(r.no) || s.Equal(r.no) && shape.Equal(r.yes) ||
			s.IsCons() && shape.Label == "nil" || s.Label == "nil" && shape.IsCons()
	}
	return slices.ContainsFunc(b.excluded, other)
}

func (r *trial) guessedAs(x *term, shape *kernel.Shape) {
	x.kind, x.shape, x.guessed, x.input = data, shape, true, false
	for range shape.Features {
		x.fields = append(x.fields, r.memory.terms.Of(term{kind: unknown, input: true}))
	}
}

// guessAtMost answers whether an input is an integer no greater than limit.
func (r *trial) guessAtMost(x *term, limit int64) bool {
	b := boundsOf(x)
	b.isInt = true
	atMost := b.high <= limit || b.low <= limit && r.answer()
	if atMost {
		b.high = min(b.high, limit)
	} else {
		b.low = max(b.low, limit+1)
	}
	b.narrow()
	return atMost
}
