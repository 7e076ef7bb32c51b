package debug

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/inspect"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// A value does not say where it was bound, and a variable has no identity. So the
// search goes back to where the variable came into scope, and watches it from there.

var errNeverBound = errors.New("the program did not bind it; the debugger did, or it followed a change that you made")

// sought is a variable whose binding is to be found.
type sought struct {
	*code.Name
	printed string
	// past is the history up to where the question was asked.
	past []checkpoint
}

func (h *history) toBindingOf(world *vm.World, which Child) (journey, error) {
	frame, name := which.Frame, strings.TrimSpace(which.Name)
	if n, err := h.view.node(which.Ref); err == nil && n.pin == nil {
		frame = n.frame
	} else if which.Ref != 0 {
		name = ""
	}
	t, f, err := h.frame(world, frame)
	if err != nil {
		return nil, err
	}
	locals := visible(f)
	variables := slices.Concat(locals, h.globalsOf(world, scope{t, f}))
	i := slices.IndexFunc(variables, func(v inspect.Variable) bool { return v.Text == name && v.Decl != nil })
	if i < 0 {
		return nil, errors.New("choose a variable by its name, or a cell, an attribute, or an item of an array or a dictionary")
	}
	v := sought{Name: variables[i].Name, printed: world.Print(variables[i].Value, store.Brief)}
	return func(world *vm.World) (*sighting, error) {
		if v.past = slices.Clone(h.checkpoints); i < len(locals) {
			if found, err := h.toBindingInFrame(world, v, scope{t, f}); found != nil || err != nil {
				return found, err
			}
		}
		return h.toBindingFromDeclaration(world, v)
	}, nil
}

func (v sought) in(f vm.Frame) (found inspect.Variable) {
	if f.Proto != nil {
		variables := inspect.Variables(f)
		if i := slices.IndexFunc(variables, func(other inspect.Variable) bool { return other.Decl == v.Decl }); i >= 0 {
			return variables[i]
		}
	}
	return found
}

// entrances returns where the frames of a procedure get a register for the variable.
// A piece's globals count as its own, and what other frames capture does not.
func (v sought) entrances(proto *code.Proto) (places []location) {
	for i, local := range proto.Locals {
		if local.Decl == v.Decl && local.From < local.To && (i >= proto.Lifted || proto.Role == code.TopLevel) {
			places = append(places, location{proto, local.From})
		}
	}
	return places
}

// couldBe reports whether a value of an earlier time could have become the one that is sought.
func (v sought) couldBe(world *vm.World, value Word) bool {
	return !store.IsComplete(value) || world.Print(value, store.Brief) == v.printed
}

func entering(places []location, accept func(*vm.Thread, vm.Frame) bool) search {
	return search{traps: places, near: true, before: func(t *vm.Thread, f vm.Frame) *pendingStop {
		if !slices.Contains(places, location{f.Proto, f.Offset}) || !accept(t, f) {
			return nil
		}
		return &pendingStop{Stop: Stop{Reason: AtStep, Thread: t.Number}}
	}}
}

// toBindingInFrame returns nil, at the start of the frame, if that captured the variable with its value.
func (h *history) toBindingInFrame(world *vm.World, v sought, where scope) (found *sighting, err error) {
	t, f := where.thread, where.frame
	number, depth, places := t.Number, t.Depth(f), v.entrances(f.Proto)
	if places == nil {
		places = []location{{f.Proto, 0}}
	}
	entered := &sighting{at: h.machine.Position(), interval: len(h.checkpoints) - 1, asked: true}
	entered.Stop = Stop{Reason: AtStep, Thread: number}
	if f.Calling || len(t.WaitsOn(nil)) > 0 || !slices.Contains(places, location{f.Proto, f.Offset}) {
		entered, err = h.latest(world, entering(places, func(t *vm.Thread, f vm.Frame) bool { return t.Number == number && t.Depth(f) == depth }))
	}
	if err != nil {
		return nil, err
	} else if entered == nil {
		return nil, h.tooEarly(v)
	}
	return h.toBindingFrom(world, v, entered)
}

// toBindingFromDeclaration tries the times that the variable's declaration has run, the latest first.
func (h *history) toBindingFromDeclaration(world *vm.World, v sought) (*sighting, error) {
	var places []location
	for _, proto := range h.breakpoints.protos {
		places = append(places, v.entrances(proto)...)
	}
	for {
		entered, err := h.latest(world, entering(places, func(_ *vm.Thread, f vm.Frame) bool { return v.couldBe(world, v.in(f).Value) }))
		if err != nil {
			return nil, err
		} else if entered == nil {
			return nil, h.tooEarly(v)
		}
		if found, err := h.toBindingFrom(world, v, entered); found != nil || err != nil && !errors.Is(err, errNeverBound) {
			return found, err
		}
	}
}

func (h *history) tooEarly(v sought) error {
	return fmt.Errorf("the history does not show the program binding %s", v.Text)
}

// toBindingFrom goes to where a frame has got the variable, and from there to its binding.
// If that is not to be found from there, it returns nil, and the history ends at that moment.
func (h *history) toBindingFrom(world *vm.World, v sought, entered *sighting) (*sighting, error) {
	if err := h.visit(world, entered); err != nil {
		return nil, err
	}
	h.take(world)
	where := h.scopeOf(world, entered.Thread)
	switch then := v.in(where.frame); {
	case then.Name == nil:
		return nil, h.tooEarly(v)
	case then.Value.IsRef():
		earlier := slices.Clone(h.checkpoints)
		found, err := h.toBindingAhead(world, v, then.Value)
		if found == nil {
			h.checkpoints = earlier
		}
		return found, err
	case then.Captured:
		return nil, nil
	case where.frame.Offset == 0:
		entered.Description = v.Text + " already has its value when it is passed to this call"
		return entered, nil
	}
	found, err := h.toLatest(world, h.previousStatement(where.thread))
	if err == nil && found.Reason == AtStep {
		found.Description = v.Text + " is bound here"
	}
	return found, err
}

// toBindingAhead runs on to the instruction that binds a variable. A first run finds
// the poll before it, and a second the instruction, which the third stops before.
func (h *history) toBindingAhead(world *vm.World, v sought, variable Word) (*sighting, error) {
	found, end := &sighting{at: h.machine.Position(), asked: true}, v.past[len(v.past)-1]
	if i := slices.IndexFunc(v.past, func(c checkpoint) bool { return c.changed && c.Position.Reductions >= found.at.Reductions }); i >= 0 {
		end = v.past[i]
	}
	pin := h.pin(variable)
	defer pin.Unpin()
	h.take(world)
	for _, exact := range []bool{false, true} {
		crawlFrom, bound := found.at.Reductions, false
		h.suspended = exact
		err := h.rerun(world, end.Position, &scout{history: h}, func() vm.Pace {
			if bound = !store.Deref(pin.Word).IsRef(); bound {
				return vm.Halt
			}
			h.thinning()
			if found.at, found.interval = h.machine.Position(), len(h.checkpoints)-1; exact && found.at.Reductions >= crawlFrom {
				return vm.Crawl
			}
			return vm.Run
		})
		if h.suspended = false; err != nil {
			return nil, err
		} else if !bound || !v.couldBe(world, store.Deref(pin.Word)) {
			return nil, errNeverBound
		}
		h.checkpoints = h.checkpoints[:found.interval+1]
		h.restore(world, h.checkpoints[found.interval])
	}
	found.Stop = Stop{Reason: AtStep, Thread: found.at.Thread, Description: v.Text + " is bound here"}
	return found, h.visit(world, found)
}
