package syntax

// Walk calls visit for n and, if that returns true, walks each child of n in
// the order of the node's fields. It does nothing for a nil n.
func Walk(n Node, visit func(Node) bool) {
	if n != nil && visit(n) {
		Children(n, func(child Node) { Walk(child, visit) })
	}
}

// Children calls visit for each direct child of n.
func Children(n Node, visit func(Node)) {
	v := visitor(visit)
	switch n := n.(type) {
	case *Piece:
		v.nodes(n.Decls...)
		v.nodes(n.Body...)
	case *Block:
		v.nodes(n.Decls...)
		v.nodes(n.Body...)
	case *Escape:
		v(n.Var)
	case *Record:
		v(n.Label)
		each(v, n.Fields...)
	case *Field:
		v.nodes(n.Feature, n.Value)
	case *List:
		v.nodes(n.Items...)
	case *Cons:
		v.nodes(n.Heads...)
		v(n.Tail)
	case *Pair:
		v.nodes(n.Items...)
	case *Unary:
		v(n.X)
	case *Binary:
		v.nodes(n.X, n.Y)
	case *Call:
		v(n.Proc)
		v.nodes(n.Args...)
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
		v.nodes(n.Params...)
		v(n.Body)
	case *If:
		v.nodes(n.Cond, n.Then, n.Else)
	case *Case:
		v(n.Subject)
		each(v, n.Clauses...)
		v.nodes(n.Else)
	case *Clause:
		v(n.Pattern)
		v.nodes(n.GuardDecls...)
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
		v.nodes(n.Parents...)
		v.nodes(n.Props...)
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

func (v visitor) nodes(nodes ...Node) { each(v, nodes...) }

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
