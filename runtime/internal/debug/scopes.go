package debug

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/inspect"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// scope is where names are looked up. Its frame's Proto is nil where there are only globals.
type scope struct {
	thread *vm.Thread
	frame  vm.Frame
}

type scopeKind string

const (
	waitingScope   scopeKind = "Waiting for"
	exceptionScope scopeKind = "Exception"
	localScope     scopeKind = "Locals"
	capturedScope  scopeKind = "Captured"
	objectScope    scopeKind = "Object"
	globalScope    scopeKind = "Globals"
)

// Globals are the variables of pieces and of functors' bodies. They are those
// frames' registers, so the debugger pins them as the frames are left.
type global struct {
	name *code.Name
	pin  *vm.Pin
}

func holdsGlobals(proto *code.Proto) bool { return proto.Role == code.TopLevel || isFunctorBody(proto) }

func leavesFrame(in code.Instr) bool { return in.Op() == code.Return || in.Op() == code.ReturnValue }

func (e *Engine) keepGlobals(f vm.Frame) {
	if e.run.Interactive() && f.Proto.Role == code.TopLevel {
		return // the run keeps them, for as long as they can be named
	}
	e.hookMu.Lock()
	defer e.hookMu.Unlock()
	for _, v := range inspect.Variables(f) {
		if isGlobal(f.Proto, v) {
			e.globals = append(e.globals, global{v.Name, e.pin(v.Value)})
		}
	}
}

func isGlobal(proto *code.Proto, v inspect.Variable) bool {
	if v.Decl == nil {
		return false
	}
	symbol := proto.Source.Info.Symbol(v.Decl)
	if symbol == nil || symbol.Kind == resolve.TopLevel || symbol.Kind == resolve.Imported {
		return true // nil if earlier fed text declared it
	}
	functor := proto.Source.Unit.Functor()
	return functor != nil && functor.Define != nil && slices.Contains(proto.Source.Info.Declared(functor.Define), symbol)
}

// globalsOf returns the globals that a scope could name, in the order of their declarations.
func (e *Engine) globalsOf(world *vm.World, where scope) []inspect.Variable {
	var all []inspect.Variable
	e.run.Declared(world, func(v inspect.Variable) { all = append(all, v) })
	for _, g := range e.globals {
		all = append(all, inspect.Variable{Name: g.name, Value: g.pin.Word})
	}
	for t := range world.Threads() {
		if !t.TopLevel && t != where.thread {
			continue
		}
		for f := range e.machine.Frames(t) {
			if !f.Proto.Library && (holdsGlobals(f.Proto) || t == where.thread && f == where.frame) {
				all = append(all, slices.DeleteFunc(inspect.Variables(f), func(v inspect.Variable) bool { return !isGlobal(f.Proto, v) })...)
			}
		}
	}
	// Of two with one name, the scope's own unit wins, and in it the last before the end of the scope's piece.
	rank := func(v inspect.Variable) int {
		proto := where.frame.Proto
		switch {
		case v.Value == heap.Collected:
			return -1
		case proto == nil:
			return int(v.Decl.Start)
		case proto.Source.Info.Symbol(v.Decl) == nil:
			return 0
		case v.Decl.Start > endOfPiece(proto):
			return 1
		}
		return 2 + int(v.Decl.Start)
	}
	slices.SortStableFunc(all, func(a, b inspect.Variable) int { return cmp.Or(cmp.Compare(a.Text, b.Text), rank(b)-rank(a)) })
	all = slices.CompactFunc(all, func(a, b inspect.Variable) bool { return a.Text == b.Text })
	if proto := where.frame.Proto; proto != nil && !e.run.Interactive() {
		all = slices.DeleteFunc(all, func(v inspect.Variable) bool { return proto.Source.Info.Symbol(v.Decl) == nil })
	}
	slices.SortStableFunc(all, func(a, b inspect.Variable) int { return int(a.Decl.Start - b.Decl.Start) })
	return all
}

func endOfPiece(proto *code.Proto) int32 {
	at := proto.Node.Where()
	for _, piece := range proto.Source.Unit.Pieces {
		if piece.File == at.File && piece.Start <= at.Start && at.Start < piece.End {
			return piece.End
		}
	}
	return at.End
}

// visible returns the variables of a frame that no inner one hides, in the order of their
// declarations. One that is yet to be defined has the value heap.None.
func visible(f vm.Frame) (all []inspect.Variable) {
	if f.Proto == nil {
		return nil
	}
	variables := inspect.Variables(f)
	for _, local := range f.Proto.Upcoming {
		if local.From <= f.Offset && f.Offset < local.To {
			variables = append(variables, inspect.Variable{Name: local.Name, Value: heap.None})
		}
	}
	position := func(v inspect.Variable) int32 {
		if v.Decl == nil {
			return -1
		}
		return v.Decl.Start
	}
	slices.SortStableFunc(variables, func(a, b inspect.Variable) int { return cmp.Compare(position(b), position(a)) })
	seen := map[string]bool{}
	for _, v := range variables {
		if !seen[v.Text] {
			seen[v.Text], all = true, append(all, v)
		}
	}
	slices.Reverse(all)
	return all
}

// definition is the point that one frame reaches when it has defined a variable.
type definition struct {
	location
	thread uint64
	depth  int
}

func (where scope) childFor(world *vm.World, v inspect.Variable) child {
	c := child{name: v.Text, value: world.ReadAs(where.thread, v.Value), expression: v.Text}
	if f := where.frame; v.Value == heap.None {
		i := slices.IndexFunc(f.Proto.Upcoming, func(l code.Local) bool { return l.Name == v.Name && f.Offset < l.To })
		c.upcoming = &definition{location{f.Proto, f.Proto.Upcoming[i].To}, where.thread.Number, where.thread.Depth(f)}
	}
	return c
}

func errUpcoming(name string) error {
	return fmt.Errorf("%s cannot be used yet: it is only made by its defining equation, further on", name)
}

func selfOf(f vm.Frame) Word {
	for _, v := range visible(f) {
		if v.Text == "self" && store.Object.Has(v.Value) {
			return v.Value
		}
	}
	return 0
}

// Scopes returns the scopes of a frame that have something in them.
func (e *Engine) Scopes(frame int) ([]Variable, error) {
	return paused(e, func(world *vm.World) (scopes []Variable, _ error) {
		t, f, err := e.frame(world, frame)
		if err != nil {
			return nil, err
		}
		for _, kind := range []scopeKind{waitingScope, exceptionScope, localScope, capturedScope, objectScope, globalScope} {
			count := len(e.scopeChildren(world, scope{t, f}, kind, false))
			if count > 0 || kind == localScope && f.Proto != nil {
				scopes = append(scopes, Variable{Name: string(kind), Ref: e.view.addNode(node{scope: kind, frame: frame}), Named: count})
			}
		}
		return scopes, nil
	})
}

// scopeChildren lists a scope. Without detail, it spares the work of a diagnosis.
func (e *Engine) scopeChildren(world *vm.World, where scope, kind scopeKind, detail bool) (children []child) {
	t, f := where.thread, where.frame
	add := func(v inspect.Variable) { children = append(children, where.childFor(world, v)) }
	switch kind {
	case waitingScope:
		if t != nil && t.Blocked() != 0 && t.Blocked() != ring.OnTurn {
			return e.waitChildren(world, t, detail)
		}
	case exceptionScope:
		if t != nil && t.Raising() != heap.None {
			return []child{{name: "exception", value: store.Deref(t.Raising())}}
		}
	case objectScope:
		if self := selfOf(f); self != 0 {
			return objectChildren(world, self, true)
		}
	case globalScope:
		for _, v := range e.globalsOf(world, where) {
			add(v)
		}
	default:
		for _, v := range visible(f) {
			// A piece's own variables are what its reader expects to find first.
			captured := v.Captured && f.Proto.Role != code.TopLevel && !isLazyParameter(f.Proto, v)
			if captured == (kind == capturedScope) && (v.Text != "self" || !captured) {
				add(v)
			}
		}
	}
	return children
}

// isLazyParameter is for the body of a lazy function, which is compiled as if it captured its parameters.
func isLazyParameter(proto *code.Proto, v inspect.Variable) bool {
	fun, written := proto.Node.(*syntax.Proc)
	return written && proto.Role == code.LazyBody && v.Decl != nil && v.Decl.File == fun.File &&
		v.Decl.Start >= fun.Name.Where().End && v.Decl.End <= fun.End
}

func (e *Engine) waitChildren(world *vm.World, t *vm.Thread, detail bool) (children []child) {
	awaited := t.WaitsOn(nil)
	if !detail {
		return make([]child, len(awaited)+1)
	}
	described := e.run.Inspector().Describe(world, e.run.Interactive(), []*vm.Thread{t})[0]
	for i, w := range awaited {
		name := described.Wait.Name
		if i > 0 {
			name = "or " + strconv.Itoa(i+1)
		}
		children = append(children, child{name: name, value: shownAsAwaited(t, w)})
	}
	return append(children, child{name: string(described.State), text: described.Activity()})
}
