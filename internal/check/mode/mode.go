// Package mode infers who reads and who binds each position of each variable.
//
// It follows Ueda and Morita's analysis of Moded Flat GHC. A position is a path into a value.
// Each statement yields constraints on its own, and their least solution gives every parameter
// a summary, which calls pass on to their arguments. Oz is freer than that language, so besides
// in and out a position can be one that leaks: anything may happen to it.
package mode

import (
	"slices"
	"strings"

	"github.com/oztools/oztools/internal/check/kernel"
)

// Effect is a set of things that may happen to a variable.
type Effect uint8

// The effects. Without the last three, it is certain that nothing in the value gets bound.
const (
	Reads       Effect = 1 << iota // it is waited for
	Binds                          // it is given a value
	BindsInside                    // a part of it is, such as the reply in a message
	Leaks                          // it goes where the analysis does not follow

	Touches = Binds | BindsInside | Leaks
)

// step leads from a record to a field. The tail of a list is the list itself, which keeps
// the paths into a stream finite.
type step struct{ label, feature string }

const (
	sentLabel = "sent" // with no feature: from a port to its messages
	deepest   = 4      // steps in a path
	mostFacts = 32     // for one variable
)

// path is interned. The nil path is the value itself.
type path struct {
	step
	rest  *path
	depth int
}

func (p *path) String() string {
	var words []string
	for ; p != nil; p = p.rest {
		switch {
		case p.feature == "":
			words = append(words, "message")
		case p.label == kernel.ConsLabel && p.feature == "1":
			words = append(words, "element")
		case p.label == kernel.ConsLabel:
			words = append(words, "tail")
		default:
			words = append(words, p.label+"."+p.feature)
		}
	}
	return strings.Join(words, " ")
}

// fact says what happens at a path within a variable.
type fact struct {
	path   *path
	effect Effect
}

// Modes is the solution for a program. It is safe for concurrent use.
type Modes struct {
	Program *kernel.Program
	nodes   []node
	outer   [][]Use // by body
}

// Of returns all that may happen to a variable. For a parameter, that is its summary.
func (m *Modes) Of(v *kernel.Var) Effect { return m.nodes[v.ID].effect }

// Position is the mode of a part of a value.
type Position struct {
	Path string // such as "element search.2"
	Out  bool
}

// Inside returns the known modes of the parts of a variable, sorted by path.
func (m *Modes) Inside(v *kernel.Var) (positions []Position) {
	for _, f := range m.nodes[v.ID].facts {
		if f.effect&(Reads|Binds) != 0 {
			positions = append(positions, Position{f.path.String(), f.effect&Binds != 0})
		}
	}
	slices.SortFunc(positions, func(a, b Position) int { return strings.Compare(a.Path, b.Path) })
	return positions
}
