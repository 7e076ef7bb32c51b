package syntax

import "math/big"

// Node is a phrase of Oz. The grammar does not tell statements, expressions and
// patterns apart, so neither does the tree; package check does.
type Node interface {
	Where() Span
}

// Unit is one parsed file, with the files that it inserts spliced in.
type Unit struct {
	File       *File
	Pieces     []*Piece
	Inserted   []*File
	Comments   []Span
	Directives []*Directive
	Errors     []*Error
}

// Piece is `declare Decls`, `declare Decls in Body`, or the Body that precedes
// the first `declare`.
type Piece struct {
	Span
	Decls []Node
	Body  []Node
}

// Block is `Decls in Body` or just `Body`. As an expression, its value is that
// of the last phrase.
type Block struct {
	Span
	Decls []Node
	Body  []Node
}

type (
	// Bad stands for text that could not be parsed.
	Bad struct{ Span }

	// Var is a variable identifier. A quoted name keeps its backquotes.
	Var struct {
		Span
		Name   string
		Output bool // written with a leading `?`
	}

	// Escape is `!X`.
	Escape struct {
		Span
		Var *Var
	}

	// Wildcard is `_`.
	Wildcard struct{ Span }

	// Dollar is the nesting marker `$`.
	Dollar struct{ Span }

	// Self is `self`.
	Self struct{ Span }

	// Skip is `skip`.
	Skip struct{ Span }

	// Fail is `fail`.
	Fail struct{ Span }

	// Atom is an atom, without its quotes and with its escapes decoded.
	Atom struct {
		Span
		Name string
	}

	// Name is one of the keywords `true`, `false` and `unit`.
	Name struct {
		Span
		Keyword string
	}

	// Int is an integer or a character such as `&a`.
	Int struct {
		Span
		Value *big.Int
	}

	// Float is a floating-point number.
	Float struct {
		Span
		Value float64
	}

	// String is a string literal: a list of Unicode code points.
	String struct {
		Span
		Value string
	}
)

type (
	// Record is `Label(Fields)`. Label is an Atom, a Name or a Var.
	Record struct {
		Span
		Label  Node
		Fields []*Field
		Open   bool // ends in `...`
	}

	// Field is `Feature:Value`; a positional field has a nil Feature.
	Field struct {
		Span
		Feature Node
		Value   Node
	}

	// List is `[A B C]`.
	List struct {
		Span
		Items []Node
	}

	// Cons is a whole chain `A|B|Tail`, kept flat so that a long one is not deep.
	Cons struct {
		Span
		Heads []Node
		Tail  Node
	}

	// Pair is `A#B#C`.
	Pair struct {
		Span
		Items []Node
	}

	// Unary is `~X`, `@X` or `!!X`.
	Unary struct {
		Span
		Op string
		X  Node
	}

	// Binary is any other infix operation; Op is its source text, such as "=",
	// ".", ",", ":=", "div" or "andthen". The ternary `D.K := V` is a ":=" whose
	// X is a "." outside parentheses.
	Binary struct {
		Span
		Op     string
		OpSpan Span
		X, Y   Node
	}

	// Call is `{Proc Args}`.
	Call struct {
		Span
		Proc Node
		Args []Node
	}
)

type (
	// Local is `local Block end` or `(Block)`.
	Local struct {
		Span
		Block  *Block
		Parens bool
	}

	// Proc is a `proc` or a `fun`. Name is a Dollar when it is anonymous.
	Proc struct {
		Span
		Fun    bool
		Flags  []*Atom // such as lazy
		Name   Node
		Params []Node
		Body   *Block
	}

	// If is a conditional. Else is nil, a *Block, or the *If or *Case of an
	// `elseif` or `elsecase`.
	If struct {
		Span
		Cond Node
		Then *Block
		Else Node
	}

	// Case is a pattern match. Else is as in If; `elseof` reads as `[]`.
	Case struct {
		Span
		Subject Node
		Clauses []*Clause
		Else    Node
	}

	// Clause is `Pattern andthen GuardDecls in Guard then Body`; Guard may be nil.
	Clause struct {
		Span
		Pattern    Node
		GuardDecls []Node
		Guard      Node
		Body       *Block
	}

	// Thread is `thread Body end`.
	Thread struct {
		Span
		Body *Block
	}

	// Lock is `lock Lock then Body end`; a nil Lock means the lock of self.
	Lock struct {
		Span
		Lock Node
		Body *Block
	}

	// Try is `try Body catch Catches finally Finally end`; Finally may be nil.
	Try struct {
		Span
		Body    *Block
		Catches []*Clause
		Finally *Block
	}

	// Raise is `raise Body end`.
	Raise struct {
		Span
		Body *Block
	}

	// Combinator is a `choice`, `cond`, `or`, `dis` or `not`.
	Combinator struct {
		Span
		Keyword  string
		Branches []*Branch
		Else     *Block
	}

	// Branch is `Guard then Body`. Guard's declarations reach into Body. The
	// alternatives of `choice` and the body of `not` have only a Body, and a
	// branch of `or` or `dis` without `then` has only a Guard.
	Branch struct {
		Span
		Guard *Block
		Body  *Block
	}
)

type (
	// For is a loop.
	For struct {
		Span
		Generators []*Generator
		Features   []*LoopFeature
		Body       *Block
	}

	// Generator is one iterator of a loop. Kind says which other fields are set.
	Generator struct {
		Span
		Kind    GeneratorKind
		Pattern Node
		Source  Node
		Limit   Node
		Step    Node
	}

	// LoopFeature is `Name:Value`, such as `collect:C`, or a bare `lazy`. An
	// abbreviated Name, such as `max`, is given in full.
	LoopFeature struct {
		Span
		Name  *Atom
		Value Node
	}
)

// GeneratorKind is the form of a loop's iterator.
type GeneratorKind int

// The forms of an iterator.
const (
	OverList  GeneratorKind = iota // Pattern in Source
	OverRange                      // Pattern in Source..Limit;Step, where Step may be nil
	OverSteps                      // Pattern in Source;Limit;Step, where the condition Limit may be nil
	OverCalls                      // Pattern from Source
)

type (
	// Class is a class definition. Name is a Dollar when it is anonymous.
	Class struct {
		Span
		Name    Node
		Parents []Node
		Props   []Node
		Attrs   []*Member
		Feats   []*Member
		Methods []*Method
	}

	// Member is an attribute or feature; Init may be nil. A Name that is a Var
	// declares a private name, and an Escape uses a variable from outside.
	Member struct {
		Span
		Name Node
		Init Node
	}

	// Method is `meth Label(Params) = Message Body end`. Label is as Member.Name.
	Method struct {
		Span
		Label   Node
		Params  []*MethodParam
		Open    bool // the head ends in `...`
		Message *Var
		Body    *Block
	}

	// MethodParam is `Feature:Target<=Default`. Target is a Var, a Wildcard or a
	// Dollar; Feature and Default may be nil.
	MethodParam struct {
		Span
		Feature Node
		Target  Node
		Default Node
	}
)

type (
	// Functor is a functor definition. Name is a Dollar when it is anonymous.
	// Prepare and Define may be nil; without an `in`, all their phrases are Decls.
	Functor struct {
		Span
		Name     Node
		Requires []*Import
		Prepare  *Block
		Imports  []*Import
		Exports  []*Export
		Define   *Block
	}

	// Import is `Module(Features) at At`; At may be nil.
	Import struct {
		Span
		Module   *Var
		Features []*ImportFeature
		At       *Atom
	}

	// ImportFeature is `Feature:Alias`; Alias may be nil.
	ImportFeature struct {
		Span
		Feature Node
		Alias   *Var
	}

	// Export is `Feature:Var`; a nil Feature is derived from the variable's name.
	Export struct {
		Span
		Feature Node
		Var     *Var
	}
)

// Functor returns the functor that is the unit's value, alone or at the end of
// a `local` or a `declare`. It returns nil if the unit is interactive code.
func (u *Unit) Functor() *Functor {
	if len(u.Pieces) != 1 {
		return nil
	}
	piece := u.Pieces[0]
	for body := piece.Body; len(body) > 0; {
		switch last := body[len(body)-1].(type) {
		case *Local:
			body = last.Block.Body
		case *Functor:
			// A named one is a definition, unless it is all that the file holds.
			if _, anonymous := last.Name.(*Dollar); anonymous || len(piece.Decls) == 0 && piece.Body[0] == Node(last) {
				return last
			}
			return nil
		default:
			return nil
		}
	}
	return nil
}
