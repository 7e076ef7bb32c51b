package check

import (
	"slices"
	"strconv"

	"github.com/oztools/oztools/internal/syntax"
)

// featureKey is equal for two features that are certain to be the same.
type featureKey struct {
	sort byte
	text string
}

func keyOf(feature syntax.Node) (key featureKey, ok bool) {
	switch n := feature.(type) {
	case *syntax.Atom:
		return featureKey{'a', n.Name}, true
	case *syntax.Name:
		return featureKey{'n', n.Keyword}, true
	case *syntax.Int:
		return featureKey{'i', n.Value.String()}, true
	case *syntax.Var:
		return featureKey{'v', n.Name}, true
	case *syntax.Escape:
		return keyOf(n.Var)
	default:
		return featureKey{}, false
	}
}

// distinct reports each feature that repeats another. The nil ones are
// positional, and take the numbers from 1 up.
func (c *checker) distinct(features []syntax.Node, subject string) {
	if len(features) < 2 || !slices.ContainsFunc(features, func(n syntax.Node) bool { return n != nil }) {
		return
	}
	seen := map[featureKey]syntax.Node{}
	for _, n := range features {
		if n == nil {
			seen[featureKey{'i', strconv.Itoa(len(seen) + 1)}] = nil
		}
	}
	for _, n := range features {
		key, ok := keyOf(n)
		first, repeated := seen[key]
		switch {
		case !ok:
		case !repeated:
			seen[key] = n
		case first == nil:
			c.malformed(n, subject+" "+key.text+" twice", "fields without a feature are numbered from 1")
		default:
			relate(c.malformed(n, subject+" "+key.text+" twice", "rename or remove one of them"), first, "the first is here")
		}
	}
}

// introduces reports v, which may be nil, if it repeats a variable where all must differ.
func (c *checker) introduces(v *syntax.Var, repeated string) {
	if v != nil && !c.info.Binds(v) {
		relate(c.malformed(v, v.Name+" "+repeated, ""), c.info.Symbol(v).Decl, "the first is here")
	}
}
