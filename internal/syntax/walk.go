package syntax

// Walk calls visit for n and, if that returns true, walks each child of n in
// the order of the node's fields. It does nothing for a nil n.
func Walk(n Node, visit func(Node) bool) {
	var enter visitor
	enter = func(n Node) {
		if visit(n) {
			Children(n, enter)
		}
	}
	enter.optional(n)
}

// Children calls visit for each direct child of n.
func Children(n Node, visit func(Node)) {
	v := visitor(visit)
	switch n := n.(type) {
	case *Var, *Atom, *Int: // most nodes, which need not try every other case
	case *Piece:
		v.all(n.Decls)
		v.all(n.Body)
	case *Block:
		v.all(n.Decls)
		v.all(n.Body)
	case *Escape:
		v(n.Var)
	case *Record:
		v(n.Label)
		each(v, n.Fields...)
	case *Field:
		v.optional(n.Feature)
		v.optional(n.Value)
	case *List:
		v.all(n.Items)
	case *Cons:
		v.all(n.Heads)
		v(n.Tail)
	case *Pair:
		v.all(n.Items)
	case *Unary:
		v(n.X)
	case *Binary:
		v.optional(n.X)
		v.optional(n.Y)
	case *Call:
		v(n.Proc)
		v.all(n.Args)
	default:
		v.control(n)
	}
}

type visitor func(Node)

func (v visitor) control(n Node) {
	switch n := n.(type) {
	case *Local:
		v(n.Block)
	case *Proc:
		each(v, n.Flags...)
		v(n.Name)
		v.all(n.Params)
		v(n.Body)
	case *If:
		v.nodes(n.Cond, n.Then, n.Else)
	case *Case:
		v(n.Subject)
		each(v, n.Clauses...)
		v.optional(n.Else)
	case *Clause:
		v(n.Pattern)
		v.all(n.GuardDecls)
		v.nodes(n.Guard, n.Body)
	case *Thread:
		v(n.Body)
	case *Lock:
		v.nodes(n.Lock, n.Body)
	case *Try:
		v(n.Body)
		each(v, n.Catches...)
		each(v, n.Finally)
	case *Raise:
		v(n.Body)
	case *Combinator:
		each(v, n.Branches...)
		each(v, n.Else)
	case *Branch:
		each(v, n.Guard, n.Body)
	case *For:
		each(v, n.Generators...)
		each(v, n.Features...)
		v(n.Body)
	case *Generator:
		v.nodes(n.Pattern, n.Source, n.Limit, n.Step)
	case *LoopFeature:
		v.nodes(n.Name, n.Value)
	default:
		v.definition(n)
	}
}

func (v visitor) definition(n Node) {
	switch n := n.(type) {
	case *Class:
		v(n.Name)
		v.all(n.Parents)
		v.all(n.Props)
		each(v, n.Attrs...)
		each(v, n.Feats...)
		each(v, n.Methods...)
	case *Member:
		v.nodes(n.Name, n.Init)
	case *Method:
		v(n.Label)
		each(v, n.Params...)
		each(v, n.Message)
		v(n.Body)
	case *MethodParam:
		v.nodes(n.Feature, n.Target, n.Default)
	case *Functor:
		v(n.Name)
		each(v, n.Requires...)
		each(v, n.Prepare)
		each(v, n.Imports...)
		each(v, n.Exports...)
		each(v, n.Define)
	case *Import:
		v(n.Module)
		each(v, n.Features...)
		each(v, n.At)
	case *ImportFeature:
		v(n.Feature)
		each(v, n.Alias)
	case *Export:
		v.nodes(n.Feature, n.Var)
	}
}

func (v visitor) nodes(nodes ...Node) { v.all(nodes) }

func (v visitor) all(nodes []Node) {
	for _, n := range nodes {
		v.optional(n)
	}
}

func (v visitor) optional(n Node) {
	if n != nil {
		v(n)
	}
}

// each visits those of nodes that are present.
func each[N interface {
	Node
	comparable
}](v visitor, nodes ...N) {
	var absent N
	for _, n := range nodes {
		if n != absent {
			v(n)
		}
	}
}
