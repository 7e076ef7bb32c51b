package fd

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/oztools/oztools/runtime/internal/domain"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// Relation compares a sum with 0.
type Relation int

// The relations.
const (
	Equal Relation = iota
	Unequal
	AtMost
	AtLeast
	Below
	Above
)

func (r Relation) negated() Relation {
	return [...]Relation{Unequal, Equal, Above, Below, AtLeast, AtMost}[r]
}

// accepts takes the sign of a sum.
func (r Relation) accepts(sign int) bool {
	return [...]bool{sign == 0, sign != 0, sign <= 0, sign >= 0, sign < 0, sign > 0}[r]
}

// Product is a coefficient times some kinded variables.
type Product struct {
	Coefficient int
	Variables   []Word
}

// Always is the truth of a constraint that must hold.
const Always = Word(1 << 3)

// The fields of the propagator. Each product follows as its coefficient, its number of variables, and those.
const (
	polynomialRelation = firstField + iota
	polynomialTruth
	polynomialProducts
)

// Relate posts that truth, which is 0 or 1, says whether the sum of the products has a relation to 0.
// It reports false, having done nothing, if a coefficient grows too large.
func (p *Solver) Relate(products []Product, relation Relation, truth Word) bool {
	fields := []Word{heap.Int(int(relation)), truth}
	for _, product := range collect(products) {
		if product.Coefficient > heap.MaxInt || product.Coefficient < heap.MinInt {
			return false
		}
		fields = append(append(fields, heap.Int(product.Coefficient), heap.Int(len(product.Variables))), product.Variables...)
	}
	p.post(polynomial, relation != Unequal || truth != Always, fields...)
	return true
}

// collect adds up like products, which makes X+X narrow as much as 2*X.
func collect(products []Product) (sums []Product) {
	for _, product := range products {
		slices.Sort(product.Variables)
	}
	order := make([]int, len(products))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return slices.Compare(products[a].Variables, products[b].Variables) })
	for i := 1; i < len(order); i++ {
		// The sum ends in the last of its kind. One that is too large stays so.
		if this, before := &products[order[i]], &products[order[i-1]]; slices.Equal(this.Variables, before.Variables) && max(before.Coefficient, -before.Coefficient) <= heap.MaxInt {
			this.Coefficient, before.Coefficient = this.Coefficient+before.Coefficient, 0
		}
	}
	return slices.DeleteFunc(products, func(product Product) bool { return product.Coefficient == 0 })
}

// Bounds are floats, so that a product cannot overflow. Below exactUpTo they are exact.
// Above it, narrowing leaves a margin, and big integers give the last word.
const (
	exactUpTo = 1 << 50
	margin    = 1.0 / (1 << 36)
)

type factor struct {
	variable Word
	lo, hi   float64
}

// term is a product as it stood when the run began.
type term struct {
	coefficient int
	factors     []factor
	lo, hi      float64
}

// read returns how many factors are unbound.
func (p *Solver) read(propagator Word) (unbound int) {
	p.terms, p.factors = p.terms[:0], slices.Grow(p.factors[:0], propagator.Size())
	for i := polynomialProducts; i < propagator.Size(); {
		coefficient, count, first := propagator.Field(i).Int(), propagator.Field(i+1).Int(), len(p.factors)
		least, most := float64(coefficient), float64(coefficient)
		for i += 2; count > 0; i, count = i+1, count-1 {
			lo, hi := bounds(propagator.Field(i))
			p.factors = append(p.factors, factor{propagator.Field(i), float64(lo), float64(hi)})
			least, most = finite(least*float64(lo)), finite(most*float64(hi))
			if lo != hi {
				unbound++
			}
		}
		p.terms = append(p.terms, term{coefficient, p.factors[first:], min(least, most), max(least, most)})
	}
	return unbound
}

// huge stands for any larger number, of which nothing is concluded.
const huge = 1e200

func finite(x float64) float64 { return min(max(x, -huge), huge) }

func (t *term) least(sign float64) float64 { return min(sign*t.lo, sign*t.hi) }

// least returns a lower bound for sign times the sum.
func (p *Solver) least(sign float64) float64 {
	var sum, magnitude float64
	for i := range p.terms {
		least := p.terms[i].least(sign)
		sum, magnitude = sum+least, magnitude+math.Abs(least)
	}
	switch {
	case magnitude >= huge:
		return math.Inf(-1)
	case magnitude > exactUpTo:
		return sum - magnitude*margin
	}
	return sum
}

func (p *Solver) runPolynomial(propagator Word) verdict {
	relation, truth := Relation(propagator.Field(polynomialRelation).Int()), store.Deref(propagator.Field(polynomialTruth))
	unbound := p.read(propagator)
	if truth == heap.Int(0) {
		relation = relation.negated()
	}
	found := p.decide(relation, unbound)
	switch {
	case truth.IsRef() && found == entailed:
		return verdictOf(p.Clip(truth, 1, 1), true)
	case truth.IsRef() && found == broken:
		return verdictOf(p.Clip(truth, 0, 0), true)
	case truth.IsRef() || found != open:
		return found
	}
	switch relation {
	case Equal:
		return verdictOf(p.keepAtMost(1, 0) && p.keepAtMost(-1, 0), false)
	case AtMost:
		return verdictOf(p.keepAtMost(1, 0), false)
	case Below:
		return verdictOf(p.keepAtMost(1, -1), false)
	case AtLeast:
		return verdictOf(p.keepAtMost(-1, 0), false)
	case Above:
		return verdictOf(p.keepAtMost(-1, -1), false)
	}
	if variable, root, known := p.root(unbound); known {
		return verdictOf(p.Exclude(variable, root), true)
	}
	return open
}

// decide finds whether the relation holds for all the values that are left, or for none.
func (p *Solver) decide(relation Relation, unbound int) verdict {
	lo, hi := p.least(1), -p.least(-1)
	if unbound == 0 && lo != hi {
		return verdictOf(relation.accepts(p.exactSign()), true)
	}
	var accepted, refused bool
	for sign := cmp.Compare(lo, 0); sign <= cmp.Compare(hi, 0); sign++ {
		if sign == 0 && relation <= Unequal {
			if variable, root, known := p.root(unbound); known && !admits(variable, root) {
				continue
			}
		}
		accepted, refused = accepted || relation.accepts(sign), refused || !relation.accepts(sign)
	}
	return verdictOf(accepted, !refused)
}

func (p *Solver) exactSign() int {
	var sum big.Int
	for _, t := range p.terms {
		product := big.NewInt(int64(t.coefficient))
		for _, f := range t.factors {
			product.Mul(product, big.NewInt(int64(f.lo)))
		}
		sum.Add(&sum, product)
	}
	return sum.Sign()
}

// root returns the value of the only unbound factor that makes the sum 0, or -1 if none does.
func (p *Solver) root(unbound int) (variable Word, root int, known bool) {
	if unbound != 1 {
		return 0, 0, false
	}
	var rest, slope, magnitude float64
	for _, t := range p.terms {
		product, sum := float64(t.coefficient), &rest
		for _, f := range t.factors {
			if f.lo == f.hi {
				product = finite(product * f.lo)
			} else {
				variable, sum = f.variable, &slope
			}
		}
		*sum, magnitude = *sum+product, magnitude+math.Abs(product)
	}
	if slope == 0 || magnitude > exactUpTo {
		return 0, 0, false
	}
	if x := -rest / slope; x == math.Floor(x) && x >= 0 && x <= domain.Sup {
		return variable, int(x), true
	}
	return variable, -1, true
}

// keepAtMost narrows the bounds of the factors so that sign times the sum can be at most limit.
func (p *Solver) keepAtMost(sign, limit float64) bool {
	room := limit - p.least(sign)
	for i := range p.terms {
		t := &p.terms[i]
		if t.hi-t.lo <= room {
			continue
		}
		// The term may rise by room from its least. With a negative coefficient, that bounds the product from below.
		coefficient := sign * float64(t.coefficient)
		for k, f := range t.factors {
			others := coefficient
			for j, other := range t.factors {
				if j != k && coefficient > 0 {
					others = finite(others * other.lo)
				} else if j != k {
					others = finite(others * other.hi)
				}
			}
			if f.lo == f.hi || others == 0 {
				continue
			}
			bound := min(max((t.least(sign)+room)/others, -1), domain.Sup+1)
			if others > 0 && !p.Clip(f.variable, 0, int(math.Floor(bound))) || others < 0 && !p.Clip(f.variable, int(math.Ceil(bound)), domain.Sup) {
				return false
			}
		}
	}
	return true
}
