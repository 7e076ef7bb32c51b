// Package compile turns a resolved tree into bytecode in two steps. Lowering
// rewrites Oz's notation into the small core language of this file and finds what
// each procedure captures. Generation assigns registers and emits instructions.
package compile

import (
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// Word is an Oz value.
type Word = heap.Word

type variable struct {
	*code.Name
	symbol *resolve.Symbol
	owner  *function // nil for one that pieces share
	// used is set once it has been mentioned. Until then, an equation can define
	// it in a register, and no dataflow variable is ever made for it.
	used, defined bool
	// closure is set if it is defined as a procedure with this code.
	closure *code.Proto
}

type function struct {
	proto  *code.Proto
	parent *function
	self   *variable // the name that stands for the running procedure
	params []*variable
	free   []*variable
	isFree map[*variable]bool
	body   term
	done   bool
}

// lifted reports whether the free variables come as arguments, before params.
func (f *function) lifted() bool { return f.proto.Role >= code.ThreadBody }

// term is a phrase of the core language.
type term interface{ source() syntax.Node }

// from is the phrase that a term is reported as.
type from struct{ node syntax.Node }

func (f from) source() syntax.Node { return f.node }

type (
	constant struct {
		from
		word  Word
		proto *code.Proto // if it is a procedure of the library
	}
	use struct {
		from
		v *variable
	}
	fresh struct{ from }

	record struct {
		from
		shape  *store.Shape
		fields []term // in source order
		places []int  // where each goes in the shape
	}
	list struct {
		from
		heads []term
		tail  term
	}

	// operation is one instruction on x and perhaps y, or on x and the feature k.
	operation struct {
		from
		op   code.Op
		x, y term
		k    Word
	}
	comparison struct {
		from
		op   string // "==", "<", "=<", ">" or ">="
		x, y term
	}
	primitive struct {
		from
		builtin *code.Primitive
		args    []term
	}
	// call gets one more argument if it is asked for a value. With viaClass set,
	// callee is a class and args are self and a message.
	call struct {
		from
		callee   term
		args     []term
		viaClass bool
		known    *code.Name
	}

	// closure makes a procedure, starts a thread or makes a lazy variable, by the role of fn.
	closure struct {
		from
		fn *function
	}
	// withResult is an expression whose body is a statement that binds v.
	withResult struct {
		from
		v    *variable
		body term
	}

	// block makes a variable for each of vars that body does not define. Its value is that of its last term.
	block struct {
		from
		vars []*variable
		body []term
	}
	statement struct {
		from
		body term
	}
	// define gives a variable its register, until the end of the enclosing block.
	define struct {
		from
		v     *variable
		value term
	}
	// assign replaces the state of a loop, all at once, and goes round again.
	assign struct {
		from
		loop   *loop
		vars   []*variable
		values []term
	}
	equation struct {
		from
		x, y term
	}

	branch struct {
		from
		cond, then, otherwise term
	}
	// match gives otherwise its subject in unmatched, which may be nil.
	match struct {
		from
		subject   term
		clauses   []*clause
		unmatched *variable
		otherwise term
	}
	// guard leaves its clause for the next one unless cond is true.
	guard struct {
		from
		clause *clause
		cond   term
	}
	loop struct {
		from
		body  term
		start int
	}

	try struct {
		from
		body, handler term
		exception     *variable
	}
	finally struct {
		from
		body, cleanup term
	}
	locked struct {
		from
		lock, body term
	}
	// raise with again set passes on the exception of a try, with its trace.
	raise struct {
		from
		value term
		again bool
	}
)

type clause struct {
	pattern pattern
	body    term
	next    *label
}

type pattern any

type (
	anything  struct{}
	binder    struct{ v *variable }
	equalTo   struct{ value term }
	bothOf    struct{ left, right pattern }
	structure struct {
		shape  *store.Shape
		fields []pattern // in source order
		places []int
	}
	// tested matches if cond, given the subject in v, is true and each of parts then matches its field.
	tested struct {
		v      *variable
		cond   term
		parts  []term
		fields []pattern
	}
)
