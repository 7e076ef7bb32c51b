package mode

import (
	"slices"

	"github.com/oztools/oztools/internal/check/kernel"
)

// LeftOpen reports on a procedure that makes a stream in a parameter, by recursion, and has no way
// to close it. It returns a branch where the procedure stops, and nil for any other parameter.
func (m *Modes) LeftOpen(param *kernel.Var) *kernel.Body {
	if m.Of(param)&(Binds|Reads) != Binds {
		return nil
	}
	p := producer{Modes: m, param: param}
	if !p.onlyExtends(param.Owner.Body, param, nil) || !p.extends || !p.recurs {
		return nil
	}
	return p.stop
}

// longestProducer, in statements, keeps a long literal list from costing quadratic time.
const longestProducer = 48

// producer follows the unbound tail of a stream through a procedure.
type producer struct {
	*Modes
	param           *kernel.Var
	around          []*kernel.Body // of the body being followed
	extends, recurs bool
	stop            *kernel.Body
}

// onlyExtends reports whether all that a body can do to a tail, which the statement
// made may have put in the stream, is to add elements and pass the new tail to the next round.
func (p *producer) onlyExtends(b *kernel.Body, tail *kernel.Var, made *kernel.Stmt) bool {
	if len(b.Stmts) > longestProducer {
		return false
	}
	uses := p.touching(b, tail, made)
	if len(uses) == 0 && surelyReturns(b) {
		p.stop = b
	}
	if len(uses) != 1 {
		return len(uses) == 0
	}
	switch s := uses[0]; {
	case s.Op == kernel.Build && s.Dst == tail && s.Shape.IsCons():
		next := s.Args[1]
		usedElsewhere := func(outer *kernel.Body) bool { return len(p.touching(outer, next, nil)) > 1 }
		p.extends = true
		return next != tail && !next.Given && next.Owner == tail.Owner && next != s.Args[0] && tail != s.Args[0] &&
			!slices.ContainsFunc(p.around, usedElsewhere) && p.onlyExtends(b, next, s)
	case s.Op == kernel.Call:
		p.recurs = true
		first := slices.Index(s.Args, tail)
		return passesOn(s, tail, p.param) && !slices.Contains(s.Args[first+1:], tail)
	case s.Op == kernel.Case && s.Args[0] != tail, s.Op == kernel.Thread, s.Op == kernel.Lock:
		all := true
		p.around = append(p.around, b)
		s.Bodies(func(inner *kernel.Body) { all = all && p.onlyExtends(inner, tail, nil) })
		p.around = p.around[:len(p.around)-1]
		return all && !slices.ContainsFunc(s.Clauses, func(c *kernel.Clause) bool { return c.Guard != nil })
	default:
		return false
	}
}

// surelyReturns reports whether a body does no more than compute and print. Anything else may end the program.
func surelyReturns(b *kernel.Body) bool {
	return !slices.ContainsFunc(b.Stmts, func(s *kernel.Stmt) bool {
		if s.Op == kernel.Call {
			_, feature := callee(s)
			return feature == nil || feature.Module != "System" && feature.Module != "Browser"
		}
		return s.Op == kernel.Raise || s.Body != nil || s.Clauses != nil
	})
}

func (m *Modes) touching(b *kernel.Body, v *kernel.Var, except *kernel.Stmt) (stmts []*kernel.Stmt) {
	for _, s := range b.Stmts {
		touches := false
		m.Uses(s, func(use Use) { touches = touches || use.Var == v && use.Effect&Touches != 0 })
		if touches && s != except {
			stmts = append(stmts, s)
		}
	}
	return stmts
}

// passesOn reports whether a statement calls the procedure of param, with v for it.
func passesOn(s *kernel.Stmt, v, param *kernel.Var) bool {
	if s.Op != kernel.Call {
		return false
	}
	proc, _ := callee(s)
	return proc == param.Owner && s.Args[1+slices.Index(proc.Params, param)] == v
}

// WalkedToEnd returns the parameter of a procedure that has no way to return but to reach the end
// of the list in it, or nil. The first statement of such a procedure matches that parameter.
func WalkedToEnd(p *kernel.Proc) *kernel.Var {
	if len(p.Body.Stmts) == 0 {
		return nil
	}
	s, ends := p.Body.Stmts[0], false
	if s.Op != kernel.Case || s.Body != nil || !slices.Contains(p.Params, s.Args[0]) {
		return nil
	}
	for _, c := range s.Clauses {
		switch shape := c.Pattern.Shape; {
		case shape != nil && shape.Label == "nil":
			ends = true
		case shape == nil || !shape.IsCons() || len(c.Pattern.Fields[1].Vars) != 1:
			return nil
		case !alwaysPassesOn(c.Body, c.Pattern.Fields[1].Vars[0], s.Args[0]):
			return nil
		}
	}
	if !ends {
		return nil
	}
	return s.Args[0]
}

func alwaysPassesOn(b *kernel.Body, rest, param *kernel.Var) bool {
	return slices.ContainsFunc(b.Stmts, func(s *kernel.Stmt) bool {
		if s.Op != kernel.Case {
			return passesOn(s, rest, param)
		}
		all := true
		s.Bodies(func(inner *kernel.Body) { all = all && alwaysPassesOn(inner, rest, param) })
		return all
	})
}
