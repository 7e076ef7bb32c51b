// Package kernel reduces a syntax tree to the few statements that matter to dataflow.
//
// Functions become procedures, loops become recursion, and every operand is a variable.
// What is not modelled becomes an [Opaque] statement, so any tree can be reduced.
package kernel

import (
	"slices"

	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
)

// Program is a unit, with the modules that it imports and the library models that it uses.
type Program struct {
	Unit   *syntax.Unit
	Main   *Proc
	Procs  []*Proc
	Bodies []*Body // each before those within it
	Vars   int
	Stmts  int

	// Speculates says that the program uses spaces, relations or constraints, so any procedure may be meant to fail.
	Speculates bool
	// Open says that code which is not part of the program may use its modules too.
	Open bool

	vars map[*resolve.Symbol]*Var
}

// Var returns the variable of a symbol, or nil.
func (p *Program) Var(s *resolve.Symbol) *Var { return p.vars[s] }

// Var is a variable of the program, or a temporary.
type Var struct {
	Symbol *resolve.Symbol // nil for a temporary
	Owner  *Proc
	Def    *Stmt // the one statement that gives it its value, if that is certain
	ID     int32 // within the program
	Slot   int32 // within Owner
	Given  bool  // a call or a match supplies it
	Output bool  // it is marked `?`, or is a function's result
	// Shared marks a constant or a library procedure that is only ever read. One variable stands
	// for all such mentions; it has no Owner, and its Def is in no body.
	Shared bool

	equatedIn *Body // of the last equation for it so far
}

// Proc is a procedure, a method, a loop or the main program.
type Proc struct {
	Node   syntax.Node
	Name   string
	Params []*Var // a function's result is last; a method's self is first
	Body   *Body
	Slots  int32
	ID     int
	Fun    bool
	Loop   bool
}

// Body is a sequence of statements. It declares the slots of Owner from First up to End.
type Body struct {
	At         syntax.Span
	Stmts      []*Stmt
	Owner      *Proc
	First, End int32
	ID         int
	Suspect    bool // it declares variables, starts threads, binds twice or miscounts arguments, so it can have a fault of its own
	MayFail    bool // a `try` or a combinator around it expects failures
}

// Declares reports whether v is local to the body.
func (b *Body) Declares(v *Var) bool {
	return v.Owner == b.Owner && b.First <= v.Slot && v.Slot < b.End
}

// Raises reports whether the body ends in an exception.
func (b *Body) Raises() bool { return len(b.Stmts) > 0 && b.Stmts[len(b.Stmts)-1].Op == Raise }

// Op is a kind of statement.
type Op uint8

// The kinds of statement, and the fields that each uses.
const (
	Unify   Op = iota // Dst = Args[0]
	Build             // Dst = Shape(Args...)
	Text              // Dst = the string Name
	Compute           // Dst = the operator Name on Args, which it waits for
	Select            // Dst = Args[0].Args[1]; Dst is a new temporary
	Call              // {Args[0] Args[1:]...}; Dst, if it is used as a value, is within Args
	Closure           // Dst = Proc
	Library           // Dst = Known, for which Proc may be a model
	Class             // Dst = Class, which inherits from Args
	Static            // Args[0], Args[1] with Args[2] as self
	Access            // Dst = @Args[0], with Args[1] as self in a method
	Assign            // Args[0] := Args[1], with Args[2] as self in a method; Dst may take the old value
	Case              // the first of Clauses that Args[0] matches; otherwise Body, or an error without one
	Thread            // Body, concurrently; Name is "piece" for a top-level thread
	Lock              // Body, under the lock Args[0]
	Try               // Body, with Clauses for exceptions
	Finally           // Body, then the body of Clauses[0] in any event
	Raise             // raise Args[0]
	Publish           // other code may use Args too, at any time
	Opaque            // anything may happen to Dst and Args, and Body may run at any time
)

// Stmt is a statement.
type Stmt struct {
	At      syntax.Span
	Op      Op
	Checked bool // a call whose argument count the resolver has checked
	Dst     *Var
	Args    []*Var
	Shape   *Shape
	*Parts  // never nil
}

// Parts holds the fields that most statements lack. Statements may share it.
type Parts struct {
	Name    string
	Proc    *Proc
	Body    *Body
	Clauses []*Clause
	Known   *resolve.Known
	Class   *ClassDef
}

// Bodies calls visit for each body directly within the statement, those of its procedures included.
func (s *Stmt) Bodies(visit func(*Body)) {
	for _, c := range s.Clauses {
		if c.Guard != nil {
			visit(c.Guard)
		}
		visit(c.Body)
	}
	switch {
	case s.Body != nil:
		visit(s.Body)
	case s.Op == Closure:
		visit(s.Proc.Body)
	case s.Op == Class:
		for _, m := range s.Class.Methods {
			visit(m.Proc.Body)
		}
	}
}

// Clause is an alternative of a Case or a Try. Its Guard, if any, binds Test.
type Clause struct {
	Pattern *Pattern
	Guard   *Body
	Test    *Var
	Body    *Body
}

// Pattern matches anything unless Shape, Equals or Obscure is set.
type Pattern struct {
	Vars    []*Var // they name what is matched
	Shape   *Shape
	Fields  []*Pattern
	Open    bool
	Equals  *Var
	Obscure bool // what it matches is not modelled
}

// Variables calls visit for each variable that the pattern introduces.
func (p *Pattern) Variables(visit func(*Var)) {
	for _, v := range p.Vars {
		visit(v)
	}
	for _, f := range p.Fields {
		f.Variables(visit)
	}
}

// ClassDef is what a class adds to its parents.
type ClassDef struct {
	Methods []*Method
	Attrs   map[string]*Var // initial values; nil for a free one
	Obscure bool            // some label is not a literal

	byLabel map[string]*Method // only for a class with many
}

// Method returns the class's own method with a label, or nil.
func (c *ClassDef) Method(label string) *Method {
	if c.byLabel != nil {
		return c.byLabel[label]
	}
	if i := slices.IndexFunc(c.Methods, func(m *Method) bool { return m.Label == label }); i >= 0 {
		return c.Methods[i]
	}
	return nil
}

// Method takes the fields of a message as the parameters of Proc after self.
type Method struct {
	Label    string
	Features []string
	Optional []bool
	Open     bool
	Obscure  bool // the head is not modelled
	Proc     *Proc
}

// Origin returns the statement that makes the value of v, seen through renamings and
// selections from known records, or nil.
func Origin(v *Var) *Stmt { return origin(v, 8) }

func origin(v *Var, steps int) *Stmt {
	s := v.Def
	switch {
	case s == nil || steps == 0:
		return nil
	case s.Op == Unify:
		return origin(s.Args[0], steps-1)
	case s.Op == Select:
		record, feature := origin(s.Args[0], steps-1), s.Args[1].Def
		if record != nil && record.Op == Build && feature != nil && feature.Op == Build && len(feature.Args) == 0 {
			if i := record.Shape.Index(feature.Shape.Label); i >= 0 {
				return origin(record.Args[i], steps-1)
			}
		}
		return nil
	default:
		return s
	}
}
