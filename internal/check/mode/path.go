package mode

import (
	"strings"

	"github.com/oztools/oztools/internal/check/kernel"
)

// step leads from a record to a field. The tail of a list is the list itself, which keeps
// the paths into a stream finite.
type step struct{ label, feature string }

// path is a sequence of steps into a value, as an index into a [pathTable].
type path int32

// The paths that every table begins with.
const (
	whole   path = iota // the value itself
	element             // of a list
	tail
	message // from a port to what is sent to it
)

// deepest is the most steps in a path.
const deepest = 4

// pathTable interns paths, so that the solver compares numbers and holds no pointers.
type pathTable struct {
	links  []link
	single map[step]path
	longer map[[2]path]path
}

// link is a path's first step, which is also the path first, and the rest of it.
type link struct {
	step
	first, rest path
	depth       int
}

func newPathTable() *pathTable {
	t := &pathTable{links: []link{{}}, single: map[step]path{}, longer: map[[2]path]path{}}
	for _, s := range []step{{kernel.ConsLabel, "1"}, {kernel.ConsLabel, "2"}, {label: "sent"}} {
		t.of(s)
	}
	return t
}

// of returns the path of one step.
func (t *pathTable) of(s step) path {
	p, ok := t.single[s]
	if !ok {
		p = path(len(t.links))
		t.single[s], t.links = p, append(t.links, link{s, p, whole, 1})
	}
	return p
}

func (t *pathTable) toField(shape *kernel.Shape, i int) path {
	if shape.IsCons() {
		return element + path(i)
	}
	return t.of(step{shape.Label, shape.Features[i]})
}

// join returns a path of one step followed by another path.
func (t *pathTable) join(first, rest path) path {
	p, ok := t.longer[[2]path{first, rest}]
	if !ok {
		p = path(len(t.links))
		t.longer[[2]path{first, rest}] = p
		t.links = append(t.links, link{t.links[first].step, first, rest, t.links[rest].depth + 1})
	}
	return p
}

func (t *pathTable) entersList(p path) bool {
	return t.links[p].first == element || t.links[p].first == tail
}

func (t *pathTable) describe(p path) string {
	var words []string
	for ; p != whole; p = t.links[p].rest {
		switch l := t.links[p]; l.first {
		case message:
			words = append(words, "message")
		case element:
			words = append(words, "element")
		case tail:
			words = append(words, "tail")
		default:
			words = append(words, l.label+"."+l.feature)
		}
	}
	return strings.Join(words, " ")
}
