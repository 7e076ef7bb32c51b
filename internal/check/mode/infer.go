package mode

import "github.com/oztools/oztools/internal/check/kernel"

// Infer gathers and solves the constraints of a program.
func Infer(p *kernel.Program) *Modes {
	s := &solver{
		Modes: &Modes{Program: p, nodes: make([]node, p.Vars, p.Vars+p.Vars/4), facts: make([]fact, 1, 1+p.Vars/2), paths: newPathTable()},
		edges: make([]edge, 1, 1+p.Stmts), queue: make([]int32, 0, p.Vars), methods: map[string]*kernel.Method{},
	}
	var equations []*kernel.Stmt
	for _, b := range p.Bodies {
		for _, stmt := range b.Stmts {
			s.constrain(stmt)
			if stmt.Op == kernel.Unify {
				equations = append(equations, stmt)
			}
		}
	}
	s.deliverMessages()
	s.solve()
	// The sides of an equation have opposite modes. Which is which follows from all else.
	for _, stmt := range equations {
		s.note(s.Receiver(stmt).ID, whole, Binds)
	}
	s.solve()
	s.summariseBodies()
	return s.Modes
}

// Receiver returns the side of an equation between variables that is given the other's value.
func (m *Modes) Receiver(s *kernel.Stmt) *kernel.Var {
	if m.receptiveness(s.Args[0]) > m.receptiveness(s.Dst) {
		return s.Args[0]
	}
	return s.Dst
}

func (m *Modes) receptiveness(v *kernel.Var) int {
	switch effect := m.Of(v); {
	case v.Output:
		return 3
	case v.Given && effect&Binds != 0, v.Def != nil && v.Def.Op == kernel.Unify:
		return 2
	case v.Given && effect&Reads != 0, v.Def != nil && v.Def.Op != kernel.Select:
		return 0
	default:
		return 1
	}
}

func (s *solver) constrain(stmt *kernel.Stmt) {
	direct(stmt, func(v *kernel.Var, effect Effect) { s.note(v.ID, whole, effect) })
	switch stmt.Op {
	case kernel.Unify:
		s.connect(stmt.Dst.ID, stmt.Args[0].ID, aliased, whole)
		s.connect(stmt.Args[0].ID, stmt.Dst.ID, aliased, whole)
	case kernel.Build:
		for i, field := range stmt.Args {
			if field.Def == nil || field.Def.Op != kernel.Build || len(field.Def.Args) > 0 { // a constant has no mode to learn
				s.connect(stmt.Dst.ID, field.ID, placed, s.paths.toField(stmt.Shape, i))
			}
		}
	case kernel.Select:
		via := step{"_", "_"}
		if feature := stmt.Args[1].Def; feature != nil && feature.Op == kernel.Build {
			via.feature = feature.Shape.Label
		}
		s.connect(stmt.Dst.ID, stmt.Args[0].ID, extracted, s.paths.of(via))
	case kernel.Case:
		for _, c := range stmt.Clauses {
			s.destructure(stmt.Args[0].ID, c.Pattern)
		}
	case kernel.Call:
		s.call(stmt)
	case kernel.Static:
		s.messages = append(s.messages, stmt.Args[1])
	case kernel.Class:
		for _, m := range stmt.Class.Methods {
			if _, taken := s.methods[m.Label]; taken || m.Obscure {
				s.methods[m.Label] = nil
			} else {
				s.methods[m.Label] = m
			}
		}
	}
}

func (s *solver) destructure(subject int32, p *kernel.Pattern) {
	for _, v := range p.Vars {
		s.connect(v.ID, subject, passed, whole)
	}
	for i, field := range p.Fields {
		if len(field.Vars) == 0 && len(field.Fields) == 0 {
			continue
		}
		var via path
		if p.Shape != nil {
			via = s.paths.toField(p.Shape, i)
		} else {
			via = s.paths.of(step{"_", "_"})
		}
		if len(field.Vars) == 1 && len(field.Fields) == 0 {
			s.connect(field.Vars[0].ID, subject, extracted, via)
			continue
		}
		part := s.unnamed()
		if field.Shape != nil {
			s.note(part, whole, Reads)
		}
		s.connect(part, subject, extracted, via)
		s.destructure(part, field)
	}
}

// unnamed returns a node for a position that the program does not name.
func (s *solver) unnamed() int32 {
	s.nodes = append(s.nodes, node{})
	return int32(len(s.nodes) - 1)
}

func (s *solver) call(stmt *kernel.Stmt) {
	args := stmt.Args[1:]
	proc, feature := callee(stmt)
	if proc != nil {
		for i, param := range proc.Params {
			s.connect(param.ID, args[i].ID, passed, whole)
		}
	}
	if feature == nil {
		if proc == nil && len(args) == 1 {
			s.messages = append(s.messages, args[0])
		}
		return
	}
	switch {
	case feature.Module == "Port" && feature.Name == "new":
		item := s.unnamed()
		s.connect(args[0].ID, item, placed, element)
		s.connect(item, args[1].ID, extracted, message)
	case feature.Module == "Object" && feature.Name == "new":
		s.messages = append(s.messages, args[1])
	case feature.Module == "Port" && feature.Name == "send":
		s.connect(args[0].ID, args[1].ID, placed, message)
	case feature.Module == "List" && (feature.Name == "forAll" || feature.Name == "map"):
		s.callBack(args[0], args[1], 0)
	case feature.Module == "List" && feature.Name == "foldL":
		s.callBack(args[0], args[1], 1)
	}
}

// callBack notes that each element of a list is passed to a procedure, at some position.
func (s *solver) callBack(list, procedure *kernel.Var, position int) {
	if def := kernel.Origin(procedure); def != nil && def.Op == kernel.Closure && position < len(def.Proc.Params) {
		s.connect(def.Proc.Params[position].ID, list.ID, extracted, element)
	}
}

// deliverMessages gives each message the summary of the only method that has its label.
func (s *solver) deliverMessages() {
	for _, sent := range s.messages {
		if def := kernel.Origin(sent); def != nil && def.Op == kernel.Build && s.methods[def.Shape.Label] != nil {
			m := s.methods[def.Shape.Label]
			for i, feature := range m.Features {
				s.connect(m.Proc.Params[i+1].ID, sent.ID, extracted, s.paths.of(step{m.Label, feature}))
			}
		}
	}
}
