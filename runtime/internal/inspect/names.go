package inspect

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
	"github.com/oztools/oztools/tracer"
)

// Values carry no names. A thing is called what the thread's own frames call it,
// which costs a running program nothing.

// maxNamingFrames bounds the search of a deep stack.
const maxNamingFrames = 64

// ThreadName returns a name such as Philosopher#3.
func ThreadName(program *code.Program, t *vm.Thread) string {
	return NameOf(program, t.Number, t.Entry)
}

// NameOf names a thread, which may have ended, by its number and the site of its first instruction.
func NameOf(program *code.Program, number uint64, entry uint32) string {
	proto, _ := program.Locate(entry)
	if proto.Role == code.TopLevel && number == 1 {
		return proto.Title
	}
	return fmt.Sprintf("%s#%d", proto.ThreadTitle(), number)
}

// PlaceOf returns the place of a site, which is unknown if it lies in the library.
func PlaceOf(program *code.Program, site uint32) tracer.Place {
	proto, offset := program.Locate(site)
	if proto == nil || proto.Library {
		return tracer.Place{}
	}
	return finding.At(proto.Span(offset), "")
}

// userSite returns where a thread is in the user's code.
func userSite(m *vm.Machine, t *vm.Thread) uint32 {
	for f := range m.Frames(t) {
		if !f.Proto.Library {
			return f.Site()
		}
	}
	return t.Origin
}

func userFrames(m *vm.Machine, t *vm.Thread) []vm.Frame {
	var frames []vm.Frame
	for f := range m.Frames(t) {
		if f.Proto.Library {
			continue
		}
		if frames = append(frames, f); len(frames) == maxNamingFrames {
			break
		}
	}
	return frames
}

// Variable is a name that is in scope in a frame. Its value is heap.Collected if that is gone.
type Variable struct {
	*code.Name
	Value    Word
	Captured bool
}

// Variables returns what is in scope in a frame, innermost first.
func Variables(f vm.Frame) []Variable {
	var all []Variable
	for i, local := range slices.Backward(f.Proto.Locals) {
		if local.From <= f.Offset && f.Offset < local.To {
			all = append(all, Variable{local.Name, store.Deref(f.Register(local.Register)), i < f.Proto.Lifted})
		}
	}
	proc := f.Procedure()
	for i, name := range f.Proto.Captures {
		value := heap.Collected
		if store.ProcCaptures+i < proc.Size() {
			value = store.Deref(proc.Field(store.ProcCaptures + i))
		}
		if name.Text != "" {
			all = append(all, Variable{name, value, true})
		}
	}
	return all
}

// nameVariable names an awaited variable, by preference as the blocked phrase does.
func nameVariable(frames []vm.Frame, v Word) tracer.Entity {
	e := tracer.Entity{ID: uint64(store.VariableID(v)), Name: "a value"}
	if len(frames) == 0 {
		return e
	}
	phrase := frames[0].Proto.Sites[frames[0].Offset].Node
	mentioned := map[string]bool{}
	if awaited := awaitedPhrase(phrase); awaited != nil {
		e.Name, phrase = Quote(awaited), awaited
	}
	syntax.Walk(phrase, func(n syntax.Node) bool {
		if v, ok := n.(*syntax.Var); ok {
			mentioned[v.Name] = true
		}
		return true
	})
	budget := unreadSearchBudget
	rest := "the rest of %s"
	if store.IsStreamEnd(v) {
		rest = "%s"
	}
	relations := []struct {
		format string
		holds  func(Word) bool
	}{
		{"%s", func(w Word) bool { return w == v }},
		{rest, func(w Word) bool { return w.IsCons() && listEnd(w) == v }},
		{"a part of %s", func(w Word) bool { return e.Name == "a value" && contains(w, v, &budget) }},
	}
	for _, mustBeMentioned := range []bool{true, false} {
		for _, relation := range relations {
			for _, f := range frames {
				for _, variable := range Variables(f) {
					if mentioned[variable.Text] == mustBeMentioned && relation.holds(variable.Value) {
						e.Name, e.Declared = fmt.Sprintf(relation.format, variable.Text), declaration(variable.Name)
						return e
					}
				}
			}
		}
	}
	if e.Name == "a value" && store.IsStreamEnd(v) {
		e.Name = "a port"
	}
	return e
}

func listEnd(list Word) Word {
	_, end := store.ListLength(list, math.MaxInt)
	return end
}

func declaration(name *code.Name) tracer.Place {
	if name.Decl == nil {
		return tracer.Place{}
	}
	return finding.At(name.Decl.Span, name.Text+" is declared here")
}

// awaitedPhrase returns the part of a phrase that it waits for, if it has only one.
func awaitedPhrase(n syntax.Node) syntax.Node {
	switch n := n.(type) {
	case *syntax.Case:
		return n.Subject
	case *syntax.Generator:
		return n.Source
	case *syntax.Var:
		return n
	case *syntax.Binary:
		if _, isConstant := n.Y.(*syntax.Int); isConstant && n.Op != "=" && n.Op != ":=" {
			return awaitedPhrase(n.X)
		}
	case *syntax.Call:
		if name := n.Proc.Where().Text(); len(n.Args) == 1 && strings.Contains(strings.ToLower(name), "wait") {
			return n.Args[0]
		}
	}
	return nil
}

// Quote returns the text of a phrase on one short line.
func Quote(n syntax.Node) string {
	const maxRunes = 40
	text := []rune(strings.Join(strings.Fields(n.Where().Text()), " "))
	if len(text) > maxRunes {
		return string(text[:maxRunes]) + "..."
	}
	return string(text)
}

// nameLock names the lock of the `lock` statement at an offset in a frame.
func nameLock(world *vm.World, f vm.Frame, offset int, lock Word) tracer.Entity {
	id := store.IDOf(lock)
	e := tracer.Entity{ID: uint64(id), Name: "a lock", Declared: PlaceOf(world.Machine.Program, id.Site())}
	n, ok := f.Proto.Sites[offset].Node.(*syntax.Lock)
	if !ok || f.Proto.Library {
		return e
	}
	if e.Name = "the lock of self"; n.Lock != nil {
		e.Name = Quote(n.Lock)
		return e
	}
	for _, v := range Variables(f) {
		if v.Value.Is(heap.KindInstance) && v.Value.Field(store.ObjectLock) == lock {
			e.Name = "the lock of " + world.Print(v.Value, store.Brief)
		}
	}
	return e
}

// heldLocks finds a thread's locks by the handlers that would release them.
func heldLocks(world *vm.World, t *vm.Thread) []tracer.Entity {
	var held []tracer.Entity
	for _, f := range userFrames(world.Machine, t) {
		for _, h := range f.Proto.Handlers {
			if release := f.Proto.Instr(h.Target); release.Op() == code.Release && h.From <= f.Offset && f.Offset < h.To {
				lock := nameLock(world, f, h.Target, store.Deref(f.Register(release.A())))
				held = append(slices.DeleteFunc(held, func(e tracer.Entity) bool { return e.ID == lock.ID }), lock)
			}
		}
	}
	slices.Reverse(held)
	return append(held, heldMutexes(world, t)...)
}

// PlaceOfThread returns where a thread is in the user's code.
func PlaceOfThread(m *vm.Machine, t *vm.Thread) tracer.Place {
	return PlaceOf(m.Program, userSite(m, t))
}
