package witness

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/oztools/oztools/internal/check/kernel"
	"github.com/oztools/oztools/internal/check/mode"
	"github.com/oztools/oztools/internal/finding"
)

func (r *trial) call(t *thread, s *kernel.Stmt) {
	callee := r.readVar(t, s.Args[0])
	if callee == nil {
		return
	}
	args := r.operands(t, s.Args[1:])
	switch {
	case callee.kind == closure && len(args) != len(callee.def.Proc.Params):
		r.wrongArity(t, s, callee, len(callee.def.Proc.Params))
	case callee.kind == closure:
		r.invoke(t, callee.def.Proc, callee, args)
	case callee.kind == builtin && len(args) != len(callee.def.Known.Feature.Params):
		r.wrongArity(t, s, callee, len(callee.def.Known.Feature.Params))
	case callee.kind == builtin && callee.def.Proc != nil:
		r.invoke(t, callee.def.Proc, callee, args)
	case callee.kind == builtin:
		r.callLibrary(t, s, callee.def.Known.Feature, args)
	case callee.kind == object && len(args) == 1:
		if message := r.read(t, args[0], s.Args[1]); message != nil {
			r.send(t, callee.fields[0], callee, message)
		}
	default:
		r.callUnknown(t, append(args, callee)...)
	}
}

func (r *trial) callUnknown(t *thread, terms ...*term) {
	r.blurred, t.unordered = true, true
	for _, x := range terms {
		r.escape(x)
	}
}

// invoke enters a procedure of a closure or a class or, once the budget is spent, applies its summary.
func (r *trial) invoke(t *thread, p *kernel.Proc, owner *term, args []*term) {
	for i, param := range p.Params {
		r.noteProducer(args[i], param)
	}
	if r.fuel <= 0 || r.memory.entries[p.ID] >= mostEntries {
		if list := mode.WalkedToEnd(p); list != nil {
			r.checkWalk(t, args[slices.Index(p.Params, list)], moment{p.Body.Stmts[0].At, r.newSite(t.now())})
		}
		r.apply(t, owner, mode.Reads|mode.Leaks)
		for i, param := range p.Params {
			r.apply(t, args[i], r.modes.Of(param))
		}
		return
	}
	if r.memory.entries[p.ID]++; r.memory.entries[p.ID] == 1 {
		r.memory.entered = append(r.memory.entered, p.ID)
	}
	at := t.site
	if !p.Loop {
		at = r.newSite(t.now())
	}
	env := r.newFrame(p.Body, owner.env, at)
	r.fuel -= len(env.slots) / 16
	for i, param := range p.Params {
		env.slots[param.Slot] = args[i]
		if param.Output || r.modes.Of(param)&mode.Reads == 0 {
			r.noteArrival(args[i], param)
		}
	}
	r.push(t, p.Body, env, at)
}

func (r *trial) wrongArity(t *thread, s *kernel.Stmt, callee *term, wanted int) {
	if s.Checked { // that is an error, or is known to be harmless
		r.raise(t, r.runtimeError())
		return
	}
	var name string
	var definition []Note
	if callee.kind == builtin {
		name = callee.def.Known.Feature.FullName()
	} else {
		name = cmp.Or(callee.def.Proc.Name, nameOf(callee.def.Dst), nameOf(s.Args[0]), "the procedure")
		definition = []Note{{callee.def.At, name + " is defined here"}}
	}
	now := t.now()
	r.failWith(t, "error", Fault{
		Kind:    finding.Arity,
		Message: fmt.Sprintf("%s takes %s, but it is called with %d (a result counts as one)", name, count(wanted, "argument"), len(s.Args)-1),
		Hint:    "make the call and the definition agree; a `fun` has one more argument than it shows, and a call used as a value passes one more",
		Places:  []Note{{r.visible(now), "this calls " + name}, {r.departure(now, callee.when.site), "by way of this call"}},
		Related: definition,
	})
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
