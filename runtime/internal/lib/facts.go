package lib

import (
	"encoding/binary"

	"github.com/oztools/oztools/runtime/internal/coord"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

func (r registry) defineFacts() {
	r.fun("Facts.new", func(c *vm.Call) Word { return coord.NewFacts(c.Store) })
	for name, first := range map[string]bool{"asserta": true, "assertz": false} {
		r.proc("Facts."+name, withCopy(func(c *vm.Call, _ Word, term coord.Copied) Word {
			coord.Assert(c.Store, c.Args[0], term, first)
			return heap.None
		}), mayWake, store.Any)
	}
	for name, closed := range map[string]bool{"close": true, "open": false} {
		r.proc("Facts."+name, stepOn(store.Facts, func(c *vm.Call, _, db Word) Word {
			coord.SetClosed(c.Store, db, closed)
			return heap.None
		}), mayWake)
	}
	for verb, takes := range map[string]bool{"read": false, "take": true} {
		// These give a list of one match, or nil.
		for name, wait := range map[string]bool{verb: true, verb + "Now": false} {
			r.backing("Boot."+name+"Fact", "Facts."+name, withCopy(func(c *vm.Call, me Word, pattern coord.Copied) Word {
				return coord.Next(c.Store, me, c.Args[0], coord.NewQuery(c.Store, pattern, takes, false), wait)
			}), wakesNoOne, store.Peek)
		}
		r.backing("Boot."+verb+"Query", "Facts."+verb+"All", withCopy(func(c *vm.Call, _ Word, pattern coord.Copied) Word {
			return coord.NewQuery(c.Store, pattern, takes, true)
		}), wakesNoOne, store.Peek)
	}
	r.fun("Boot.nextFact", stepOn(store.Facts, func(c *vm.Call, me, db Word) Word {
		return coord.Next(c.Store, me, db, c.Args[1], true)
	}), wakesNoOne, store.Peek)
}

// withCopy makes an operation on a database and a copy of argument 1. Bindings are not
// recorded, so the step notes which parts were unbound, and a replay makes the same copy.
func withCopy(operation func(c *vm.Call, me Word, term coord.Copied) Word) vm.Func {
	return stepOn(store.Facts, func(c *vm.Call, me, _ Word) Word {
		var log *coord.HoleLog
		step := c.Step()
		if step != nil {
			log = &coord.HoleLog{Holes: notedHoles(step.Note), Repeats: step.Replayed}
		}
		copied, awaited := coord.Copy(c.Store, c.Args[1], log)
		if awaited != heap.None {
			return c.Wait(awaited)
		}
		if step != nil && !step.Replayed {
			for _, hole := range log.Holes {
				step.Note = binary.AppendUvarint(binary.AppendUvarint(step.Note, uint64(hole.Part)), uint64(hole.Variable))
				step.Partial = true
			}
		}
		return operation(c, me, copied)
	})
}

func notedHoles(note []byte) (holes []coord.Hole) {
	for {
		part, size := binary.Uvarint(note)
		variable, more := binary.Uvarint(note[max(size, 0):])
		if size <= 0 || more <= 0 {
			return holes
		}
		holes, note = append(holes, coord.Hole{Part: int(uint32(part)), Variable: int(uint32(variable))}), note[size+more:]
	}
}
