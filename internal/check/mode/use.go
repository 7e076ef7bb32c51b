package mode

import (
	"slices"

	"github.com/oztools/oztools/internal/catalog"
	"github.com/oztools/oztools/internal/check/kernel"
	"github.com/oztools/oztools/internal/slab"
)

// Use is what some code may do to a variable.
type Use struct {
	Var    *kernel.Var
	Effect Effect
	Stmt   *kernel.Stmt // one that binds it, if any does
}

// callee returns what a call is known to call, provided that the arguments fit.
func callee(call *kernel.Stmt) (*kernel.Proc, *catalog.Feature) {
	switch def, count := kernel.Origin(call.Args[0]), len(call.Args)-1; {
	case def == nil:
	case def.Op == kernel.Closure && len(def.Proc.Params) == count:
		return def.Proc, nil
	case def.Op == kernel.Library && len(def.Known.Feature.Params) == count:
		return def.Proc, def.Known.Feature
	}
	return nil, nil
}

// OfLibrary returns what a library procedure may do to one of its arguments.
func OfLibrary(f *catalog.Feature, i int) Effect {
	switch f.Params[i].Mode {
	case catalog.In:
		switch f.Module {
		case "Number", "Int", "Float", "Atom", "Char", "String", "VirtualString", "System", "OS":
			return Reads
		case "Value", "Time":
			if len(f.Params) == 1 {
				return Reads
			}
		}
		return Reads | Leaks // it may be called, or be taken apart for the result
	case catalog.Out:
		return Binds | Leaks
	case catalog.Peek:
		if len(f.Params) == 1 {
			return 0
		}
		return Leaks // a test such as IsDet guards a later read
	default:
		return Leaks
	}
}

// direct visits the effects of a statement that depend on no summary.
func direct(s *kernel.Stmt, visit func(*kernel.Var, Effect)) {
	operands := Leaks
	switch s.Op {
	case kernel.Unify:
		visit(s.Dst, Leaks)
	case kernel.Select, kernel.Compute:
		operands = Reads
	case kernel.Case:
		operands = 0
		for _, c := range s.Clauses {
			if c.Pattern.Shape != nil || c.Pattern.Obscure {
				operands = Reads
			}
		}
	case kernel.Lock:
		operands = Reads
	case kernel.Call:
		directCall(s, visit)
		return
	}
	if s.Dst != nil && s.Op != kernel.Unify && s.Op != kernel.Select {
		visit(s.Dst, Binds)
	}
	for i, v := range s.Args {
		if i == 0 && (s.Op == kernel.Access || s.Op == kernel.Assign) {
			visit(v, Reads|Leaks)
		} else {
			visit(v, operands)
		}
	}
}

func directCall(s *kernel.Stmt, visit func(*kernel.Var, Effect)) {
	visit(s.Args[0], Reads|Leaks) // what it has captured may be bound
	proc, feature := callee(s)
	if s.Dst != nil && proc == nil && feature == nil {
		visit(s.Dst, Binds)
	}
	for i, v := range s.Args[1:] {
		switch {
		case proc != nil:
		case feature != nil:
			visit(v, OfLibrary(feature, i))
		default:
			visit(v, Leaks)
		}
	}
}

// Operands visits what a statement itself may do to its operands, leaving out its bodies.
func (m *Modes) Operands(s *kernel.Stmt, visit func(*kernel.Var, Effect)) {
	direct(s, visit)
	switch s.Op {
	case kernel.Unify:
		visit(m.Receiver(s), Binds)
	case kernel.Build:
		if m.Of(s.Dst)&BindsInside != 0 { // a message with a reply slot
			for _, field := range s.Args {
				if field.Def == nil {
					visit(field, m.Of(field)&Binds)
				}
			}
		}
	case kernel.Select:
		visit(s.Args[0], inside(m.Of(s.Dst)))
		visit(s.Dst, Leaks)
	case kernel.Case, kernel.Try:
		for _, c := range s.Clauses {
			c.Pattern.Variables(func(v *kernel.Var) {
				switch {
				case s.Op == kernel.Try:
				case slices.Contains(c.Pattern.Vars, v):
					visit(s.Args[0], m.Of(v))
				default:
					visit(s.Args[0], inside(m.Of(v)))
				}
			})
		}
	case kernel.Call:
		if proc, _ := callee(s); proc != nil {
			for i, param := range proc.Params {
				visit(s.Args[i+1], m.Of(param))
			}
		}
	}
}

// Uses visits all that a statement may do, with its bodies, to the variables around it.
func (m *Modes) Uses(s *kernel.Stmt, visit func(Use)) {
	m.Operands(s, func(v *kernel.Var, effect Effect) { visit(Use{v, effect, s}) })
	s.Bodies(func(b *kernel.Body) {
		for _, use := range m.outer[b.ID] {
			visit(use)
		}
	})
}

// Outer returns what a body may do to the variables that it does not declare.
func (m *Modes) Outer(b *kernel.Body) []Use { return m.outer[b.ID] }

func (m *Modes) summariseBodies() {
	m.outer = make([][]Use, len(m.Program.Bodies))
	position := make([]int32, m.Program.Vars) // in uses, counting from 1
	var uses []Use
	var kept slab.Slab[Use]
	for _, b := range slices.Backward(m.Program.Bodies) {
		add := func(use Use) {
			switch i := position[use.Var.ID]; {
			case use.Effect == 0 || use.Var.Shared || b.Declares(use.Var):
			case i == 0:
				uses = append(uses, use)
				position[use.Var.ID] = int32(len(uses))
			default:
				if use.Effect&^uses[i-1].Effect&(Binds|BindsInside) != 0 {
					uses[i-1].Stmt = use.Stmt
				}
				uses[i-1].Effect |= use.Effect
			}
		}
		for _, s := range b.Stmts {
			m.Uses(s, add)
		}
		for _, use := range uses {
			position[use.Var.ID] = 0
		}
		m.outer[b.ID], uses = kept.CopyOf(uses), uses[:0]
	}
}
