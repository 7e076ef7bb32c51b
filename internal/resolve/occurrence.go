package resolve

import "github.com/oztools/oztools/internal/syntax"

type occurrence struct {
	v      *syntax.Var
	symbol *Symbol
	binds  bool
}

// occurrences maps variables to what they mean. Most are found by their offset, which
// walks memory in order; a hash table took a third of the resolver's time.
type occurrences struct {
	slots  []int32 // for each two bytes of the unit's own file: an index into list, where 0 is none
	list   []occurrence
	others map[*syntax.Var]occurrence // those whose slot was taken or is not there, as in inserted files
}

func newOccurrences(textSize int) occurrences {
	const bytesPerVariable = 10 // in typical source text
	textSize = min(textSize, syntax.MaxSize)
	return occurrences{
		slots:  make([]int32, textSize/2+1),
		list:   make([]occurrence, 1, textSize/bytesPerVariable+1),
		others: map[*syntax.Var]occurrence{},
	}
}

func (o *occurrences) get(v *syntax.Var) occurrence {
	if v != nil && int(v.Start/2) < len(o.slots) {
		if found := o.list[o.slots[v.Start/2]]; found.v == v {
			return found
		}
	}
	return o.others[v]
}

func (o *occurrences) set(added occurrence) {
	slot := int(added.v.Start / 2)
	switch {
	case slot < len(o.slots) && o.slots[slot] == 0:
		o.slots[slot], o.list = int32(len(o.list)), append(o.list, added)
	case slot < len(o.slots) && o.list[o.slots[slot]].v == added.v:
		o.list[o.slots[slot]] = added
	default:
		o.others[added.v] = added
	}
}
