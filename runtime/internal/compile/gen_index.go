package compile

import (
	"math/bits"
	"slices"

	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
)

// A `case` whose first clauses each test for one constant or one shape starts with an Index.
// That only skips tests which would fail, so keys that share a bucket need no care.

const (
	minIndexedClauses = 5
	maxIndexedClauses = 1 << 10
)

// clauseIndex is an Index whose table is filled in as its clauses are emitted.
type clauseIndex struct {
	offset int
	keys   []Word
	starts []int // of each indexed clause, and then of what follows them
}

func indexKey(p pattern) (key Word, ok bool) {
	switch p := p.(type) {
	case equalTo:
		key, ok = isImmediate(p.value)
		return key, ok && !key.IsPointer()
	case *structure:
		if p.shape.IsCons() {
			return Word(heap.TagCons), true
		}
		return p.shape.Header, true
	case bothOf:
		if _, names := p.left.(binder); names {
			return indexKey(p.right)
		}
		return indexKey(p.left)
	}
	return 0, false
}

func (g *generator) startIndex(clauses []*clause, subject int) clauseIndex {
	var keys []Word
	for _, c := range clauses[:min(len(clauses), maxIndexedClauses)] {
		key, ok := indexKey(c.pattern)
		if !ok {
			break
		}
		keys = append(keys, key)
	}
	if len(keys) < minIndexedClauses {
		return clauseIndex{}
	}
	index, width := clauseIndex{offset: len(g.words), keys: keys}, bits.Len(uint(len(keys)))+1
	g.emitList(code.Index, subject, 64-width, make([]int, 1<<width))
	return index
}

// reached notes that the next clause, or what follows the last, starts here.
func (x *clauseIndex) reached(g *generator) {
	if len(x.keys) == 0 || len(x.starts) > len(x.keys) {
		return
	}
	// Where a distance is too long for the table, the tests go on from the last that fits.
	distance := len(g.words) - x.offset
	if distance >= code.Hole {
		distance = x.starts[len(x.starts)-1]
	}
	if x.starts = append(x.starts, distance); len(x.starts) <= len(x.keys) {
		return
	}
	in := code.Instr(g.words[x.offset])
	table := make([]int, in.B())
	for i := range table {
		table[i] = distance
	}
	for i, key := range slices.Backward(x.keys) {
		table[code.Bucket(key, in.C())] = x.starts[i]
	}
	copy(g.words[x.offset+1:], code.AppendList(nil, table))
}
