package compile

import (
	"slices"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/code"
)

// Library gives compiled code the values that have full names such as "List.map".
type Library interface {
	// Builtin returns the builtin of that name, or nil.
	Builtin(name string) *code.Primitive
	// Has reports whether there is a feature or a module of that name.
	Has(name string) bool
	// Static returns one that there is.
	Static(name string) Static
}

// Static is a value of the library.
type Static struct {
	Word  Word
	Proto *code.Proto // if Word is a procedure
	// Computed says that Word is not the value, but a function without parameters that returns it.
	Computed bool
}

// Compiler adds code to a program. Its user holds the program's mutex.
type Compiler struct {
	Program *code.Program
	Library Library

	appliers map[int]*code.Proto
}

// Piece is a compiled top-level thread.
type Piece struct {
	Proto *code.Proto
	// Shared are its arguments: the declared variables that it has in common with other pieces.
	Shared []*resolve.Symbol
}

// Options says how to compile a unit.
type Options struct {
	// Open keeps every declared variable for code that is fed later.
	Open bool
	// Result makes the last phrase an expression, which binds one more argument of the last piece.
	Result bool
	// Finish, with Result, instead passes that value to the library procedure of this name.
	Finish string
	// Self, if set, is the variable that `self` stands for outside any method.
	Self *resolve.Symbol
}

// TooLarge is the error for code past a limit of the bytecode.
type TooLarge struct{ Finding finding.Finding }

func (e *TooLarge) Error() string { return e.Finding.Message }

func tooLarge(at syntax.Node, message string) *TooLarge {
	return &TooLarge{finding.Finding{
		Kind: finding.Limit, Severity: finding.Error, Message: message,
		Places: []finding.Place{finding.At(at.Where(), "")}, Hint: "split it into smaller procedures",
	}}
}

func catchTooLarge(err *error) {
	if problem := recover(); problem != nil {
		limit, ok := problem.(*TooLarge)
		if !ok {
			panic(problem)
		}
		*err = limit
	}
}

// Unit compiles a unit that has no errors.
func (c *Compiler) Unit(unit *syntax.Unit, info *resolve.Info, options Options) (pieces []Piece, err error) {
	defer catchTooLarge(&err)
	l := c.newLowering(info)
	l.source = &code.Source{Unit: unit, Info: info}
	if options.Self != nil {
		l.self = l.declare(options.Self)
	}
	// Last first: a variable that no later piece has mentioned is local to its own.
	functions := make([]*function, len(unit.Pieces))
	for i, piece := range slices.Backward(unit.Pieces) {
		functions[i] = l.piece(piece, options)
		options.Result = false
	}
	for _, fn := range functions {
		c.generate(fn)
		piece := Piece{Proto: fn.proto}
		for _, v := range fn.free {
			piece.Shared = append(piece.Shared, v.symbol)
		}
		pieces = append(pieces, piece)
	}
	return pieces, nil
}
