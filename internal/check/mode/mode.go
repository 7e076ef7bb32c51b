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

// Modes is the solution for a program. It is safe for concurrent use.
type Modes struct {
	Program *kernel.Program
	nodes   []node
	facts   []fact
	paths   *pathTable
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
	for i := m.nodes[v.ID].facts; i != 0; i = m.facts[i].next {
		if f := m.facts[i]; f.effect&(Reads|Binds) != 0 {
			positions = append(positions, Position{m.paths.describe(f.path), f.effect&Binds != 0})
		}
	}
	slices.SortFunc(positions, func(a, b Position) int { return strings.Compare(a.Path, b.Path) })
	return positions
}
