package code

import (
	"slices"
	"sync/atomic"
)

// Use is the most that the rest of a procedure may do with a value.
type Use uint8

// The uses, each of which includes those before it.
const (
	Dead     Use = iota
	Read         // it is looked at or waited for, at any depth
	Elements     // it is walked as a list, and variables in its elements may be bound
	Inside       // once it is determined, variables that it reaches may be bound
	Bound        // it may be bound itself
)

// Uses holds a Use for each register, then for each captured value, then for
// the procedure value itself.
type Uses []Use

func (u Uses) join(other Uses) (changed bool) {
	for i, use := range other {
		if use > u[i] {
			u[i], changed = use, true
		}
	}
	return changed
}

// Flow is the result of one backward dataflow analysis. The collector asks it
// which registers are dead, and a diagnosis which values a thread could bind.
type Flow struct {
	program *Program
	proto   *Proto
	summary func(*Proto) Uses // a callee's uses on entry; nil assumes the worst

	starts  []int  // the offset of each basic block
	entries []Uses // the uses on entry to each
	cache   []atomic.Pointer[Uses]
}

// Liveness returns the flow of a procedure on its own. It is computed when it is
// first needed, so most code never pays for it.
func (p *Program) Liveness(proto *Proto) *Flow {
	proto.liveOnce.Do(func() { proto.live = analyse(p, proto, nil) })
	return proto.live
}

func analyse(program *Program, proto *Proto, summary func(*Proto) Uses) *Flow {
	f := &Flow{program: program, proto: proto, summary: summary, starts: blockStarts(proto)}
	f.cache = make([]atomic.Pointer[Uses], 2*len(proto.Sites))
	for range f.starts {
		f.entries = append(f.entries, f.none())
	}
	for changed := true; changed; {
		changed = false
		for block, start := range slices.Backward(f.starts) {
			changed = f.entries[block].join(f.walkBack(block, start, false)) || changed
		}
	}
	return f
}

func (f *Flow) none() Uses { return make(Uses, f.proto.Registers+len(f.proto.Captures)+1) }

func blockStarts(proto *Proto) []int {
	starts := []int{0}
	for _, h := range proto.Handlers {
		starts = append(starts, h.From, h.To, h.Target)
	}
	for offset := 0; offset < len(proto.Sites); {
		in := proto.Instr(offset)
		if forms[in.Op()]&branches != 0 {
			starts = append(starts, offset+in.C())
		}
		if offset += in.Words(); forms[in.Op()]&(branches|stops) != 0 {
			starts = append(starts, offset)
		}
	}
	slices.Sort(starts)
	return slices.DeleteFunc(slices.Compact(starts), func(offset int) bool { return offset >= len(proto.Sites) })
}

func (f *Flow) entryAt(offset int) Uses {
	block, found := slices.BinarySearch(f.starts, offset)
	if !found {
		return nil // the end of the code, which is never reached
	}
	return f.entries[block]
}

// walkBack returns the uses before the instruction at stop in a block, or with
// after set, those that remain once it has run.
func (f *Flow) walkBack(block, stop int, after bool) Uses {
	end := len(f.proto.Sites)
	if block+1 < len(f.starts) {
		end = f.starts[block+1]
	}
	var offsets []int
	for offset := stop; offset < end; offset += f.proto.Instr(offset).Words() {
		offsets = append(offsets, offset)
	}
	var caught Uses
	if h := f.proto.HandlerAt(stop); h != nil {
		caught = slices.Clone(f.entryAt(h.Target))
		caught[h.Register], caught[h.Register+1] = Dead, Dead
	}
	uses := f.none()
	for _, offset := range slices.Backward(offsets) {
		in := f.proto.Instr(offset)
		if offset+in.Words() == end && forms[in.Op()]&stops == 0 {
			uses.join(f.entryAt(end))
		}
		if offset != stop || !after {
			f.transfer(uses, offset)
		}
		if forms[in.Op()]&branches != 0 {
			uses.join(f.entryAt(offset + in.C()))
		}
		uses.join(caught)
	}
	return uses
}

// At returns the uses of a frame that is about to run the instruction at an
// offset, or if calling is set, that is inside the call there.
func (f *Flow) At(offset int, calling bool) Uses {
	slot := &f.cache[2*offset]
	if calling {
		slot = &f.cache[2*offset+1]
	}
	if uses := slot.Load(); uses != nil {
		return *uses
	}
	block, found := slices.BinarySearch(f.starts, offset)
	if !found {
		block--
	}
	uses := f.walkBack(block, offset, calling)
	slot.Store(&uses)
	return uses
}

// Binding analyses procedures together, so that passing a value to one that only
// reads it counts as a read. It is for one goroutine at a time.
type Binding struct {
	program *Program
	flows   map[*Proto]*Flow
	entries map[*Proto]Uses
	open    []*Proto // procedures whose entries may still grow
}

// NewBinding returns an analysis that works procedures out as they are asked for.
func (p *Program) NewBinding() *Binding {
	return &Binding{program: p, flows: map[*Proto]*Flow{}, entries: map[*Proto]Uses{}}
}

// Flow returns the flow of a procedure.
func (b *Binding) Flow(proto *Proto) *Flow {
	if flow := b.flows[proto]; flow != nil {
		return flow
	}
	b.entry(proto)
	for changed := len(b.open) > 0; changed; {
		known := len(b.open)
		changed = false
		for i := known - 1; i >= 0; i-- {
			p := b.open[i]
			b.flows[p] = analyse(b.program, p, b.entry)
			changed = b.entries[p].join(b.flows[p].entries[0]) || changed
		}
		changed = changed || len(b.open) > known
	}
	b.open = b.open[:0]
	return b.flows[proto]
}

// entry starts from the assumption that a procedure does nothing, which makes
// a recursive reader come out as a reader.
func (b *Binding) entry(proto *Proto) Uses {
	uses, ok := b.entries[proto]
	if !ok {
		uses = make(Uses, proto.Registers+len(proto.Captures)+1)
		b.entries[proto], b.open = uses, append(b.open, proto)
	}
	return uses
}
