package inspect

import (
	"slices"

	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
	"github.com/oztools/oztools/tracer"
)

// spot is what follows from a thread's next instruction alone. Many threads share one, and
// looking at each one's stack would cost a cache miss.
type spot struct {
	pc        heap.Addr
	userSite  uint32 // 0 in the library
	readsList bool
}

func (d *diagnosis) spotOf(t *vm.Thread) *spot {
	s := &d.spots[t.PC()/heap.WordSize%heap.Addr(len(d.spots))]
	if s.pc != t.PC() {
		f := d.world.Machine.TopFrame(t)
		if *s = (spot{pc: t.PC(), readsList: readsList(d.world.Machine.Program, f)}); !f.Proto.Library {
			s.userSite = f.Site()
		}
	}
	return s
}

func (d *diagnosis) userSite(t *vm.Thread) uint32 {
	if t.Blocked() == ring.OnValue && d.spotOf(t).userSite != 0 {
		return d.spotOf(t).userSite
	}
	return userSite(d.world.Machine, t)
}

func (d *diagnosis) waitKind(t *vm.Thread) tracer.WaitKind {
	switch t.Blocked() {
	case ring.OnNeed:
		return tracer.ForNeed
	case ring.OnLock:
		return tracer.ForLock
	case ring.OnTimer:
		return tracer.ForTimer
	case ring.OnInput:
		return tracer.ForInput
	case ring.OnTurn:
		return tracer.ForTurn
	case ring.OnValue:
		if wait, found := coordinationOf(t); found {
			return coordinationKind(wait)
		}
		if kind := d.spaceWaitKind(t); kind != "" {
			return kind
		}
		if slices.ContainsFunc(d.awaited(t), store.IsStreamEnd) {
			return tracer.ForPort
		}
		if d.spotOf(t).readsList {
			return tracer.ForStream
		}
		return tracer.ForValue
	}
	return tracer.ForResume
}

// readsList reports whether a frame is blocked in matching or walking a list.
func readsList(program *code.Program, f vm.Frame) bool {
	first := f.Proto.Instr(f.Offset)
	switch first.Op() {
	case code.Index:
		f.Offset += first.Words()
		return readsList(program, f)
	case code.DotK:
		k := f.Proto.Constant(f.Offset)
		return k == heap.Int(1) || k == heap.Int(2)
	case code.Builtin, code.BuiltinFun:
		return slices.Contains(program.Primitive(first.C()).Params, store.List)
	}
	// A later clause on the same subject counts too.
	for offset, in := f.Offset, first; in.A() == first.A(); offset, in = offset+in.C(), f.Proto.Instr(offset+in.C()) {
		switch op := in.Op(); {
		case op == code.MatchCons, op == code.IfEqualK && f.Proto.Constant(offset) == heap.Nil:
			return true
		case op != code.MatchRecord && op != code.IfEqualK:
			return false
		}
	}
	return false
}
