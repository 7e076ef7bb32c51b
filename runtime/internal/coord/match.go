package coord

import (
	"github.com/oztools/oztools/runtime/internal/store"
)

// matches reports whether a query's pattern unifies with a fact. It binds nothing.
func matches(s *store.Store, query, fact Word) bool {
	pattern, look := query.Field(queryPattern), glance{s, glanceParts}
	switch shape := shapeOf(fact); {
	case shape == unspread:
		if look.differ(pattern, fact.Field(factParts)) {
			return false
		}
	case pattern.IsRecord() && int(pattern.Header().HeaderAux()) == shape && pattern.Size() == fact.Size()-factParts:
		for i := range pattern.Size() {
			if look.differ(pattern.Field(i), fact.Field(factParts+i)) {
				return false
			}
		}
	default:
		return pattern.IsRef()
	}
	if look.budget >= 0 && max(opennessOf(fact), Openness(query.Field(queryOpenness).Int())) != Tangled {
		return true
	}
	equal, undecided := s.Equal(pattern, termOf(s, fact))
	return equal || len(undecided) > 0
}

// glanceParts bounds a glance, which recurses and knows nothing of cycles.
const glanceParts = 64

// glance compares copies with each variable taken to match anything. Unlike Store.Equal it needs no
// memory. Its budget is negative once it has passed over something.
type glance struct {
	s      *store.Store
	budget int
}

func (g *glance) differ(a, b Word) bool {
	switch {
	case a == b || a.IsRef() || b.IsRef():
		return false
	case a.Tag() != b.Tag() || !a.IsPointer() || !a.IsCons() && a.Header() != b.Header():
		return true
	case a.IsObject():
		equal, _ := g.s.Equal(a, b)
		return !equal
	}
	if g.budget--; g.budget >= 0 {
		for i := range store.Width(a) {
			if g.differ(store.FieldAt(a, i), store.FieldAt(b, i)) {
				return true
			}
		}
	}
	return false
}
