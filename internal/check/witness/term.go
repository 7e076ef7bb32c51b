package witness

import (
	"fmt"

	"github.com/oztools/oztools/internal/check/kernel"
	"github.com/oztools/oztools/internal/check/mode"
)

type termKind uint8

const (
	hole    termKind = iota // unbound, and only code that the trial follows can bind it
	unknown                 // anything, bound by anybody at any time
	data
	closure
	builtin
	class
	object
	port
	cell
	lock
)

// term is a value or a variable of the abstract machine.
type term struct {
	kind    termKind
	escaped bool // code that the trial does not follow can reach it
	input   bool // an unknown that the caller chooses freely, so a question about it has both answers
	guessed bool // its value is such an answer
	isTail  bool // a hole that ends a stream
	racy    bool // a number that another thread has put in a cell, perhaps as a signal
	ofPort  bool // a hole that ends a port's stream

	ref    *term // what a hole or an unknown is bound to
	shape  *kernel.Shape
	fields []*term      // of data; a port's tail; a cell's content; a class's parents; an object's class
	def    *kernel.Stmt // of a closure, a builtin or a class
	env    *frame

	variable *kernel.Var // that it was made for
	when     moment      // it was bound or, until then, made
	event    *event      // of the binding, or of a cell's last write
	*extra
}

// extra holds what few terms need.
type extra struct {
	waiters  []*thread
	trail    []visit
	bounds   *bounds
	attrs    map[string]*term
	holder   *thread
	leftOpen *kernel.Body // where the producer of this stream stops without closing it
	text     string       // of a string literal
}

func (x *term) more() *extra {
	if x.extra == nil {
		x.extra = &extra{}
	}
	return x.extra
}

func deref(x *term) *term {
	for x.ref != nil {
		x = x.ref
	}
	return x
}

func (x *term) isConstant() bool { return x.kind == data && len(x.fields) == 0 && !x.isModule() }

func (x *term) isModule() bool { return x.kind == data && x.shape.Label == kernel.ModuleLabel }

func (x *term) isString() bool { return x.extra != nil && x.text != "" }

func (x *term) isInt() bool { return x.kind == data && x.shape.IsInt }

// frame holds the variables of one run of a body.
type frame struct {
	body   *kernel.Body
	slots  []*term
	parent *frame
	site   *site
}

func (r *trial) newFrame(b *kernel.Body, parent *frame, at *site) *frame {
	return r.memory.frames.Of(frame{b, r.memory.termLists.Take(int(b.End - b.First)), parent, at})
}

// slot returns nil for a variable that lies outside the body being tried.
func (f *frame) slot(v *kernel.Var) (**term, *frame) {
	for ; f != nil; f = f.parent {
		if f.body.Declares(v) {
			return &f.slots[v.Slot-f.body.First], f
		}
	}
	return nil, nil
}

func (r *trial) lookup(env *frame, v *kernel.Var) *term {
	if v.Shared {
		return r.surrounding(v)
	}
	slot, home := env.slot(v)
	if slot == nil {
		return r.surrounding(v)
	}
	if *slot == nil {
		x := r.memory.terms.New()
		x.variable, x.when.site, *slot = v, home.site, x
	}
	return *slot
}

// surrounding returns a variable from outside the body being tried. It is unknown, unless
// it names code or a module, which are the same whatever else has happened.
func (r *trial) surrounding(v *kernel.Var) *term {
	if x := r.memory.outside[v.ID]; x != nil {
		return x
	}
	x := r.memory.terms.Of(term{kind: unknown, variable: v})
	r.memory.outside[v.ID], r.memory.seenOutside = x, append(r.memory.seenOutside, v.ID)
	// An escaped closure is not looked into, and all that these have captured is unknown already.
	switch def := kernel.Origin(v); {
	case def == nil:
	case def.Op == kernel.Build && v.Shared:
		*x = term{kind: data, shape: def.Shape}
	case def.Op == kernel.Build && def.Shape.Label == kernel.ModuleLabel:
		*x = term{kind: data, shape: def.Shape, escaped: true}
		for _, export := range def.Args {
			x.fields = append(x.fields, r.surrounding(export))
		}
	case def.Op == kernel.Closure:
		*x = term{kind: closure, def: def, escaped: true}
	case def.Op == kernel.Library:
		*x = term{kind: builtin, def: def}
	case def.Op == kernel.Class:
		*x = term{kind: class, def: def, escaped: true}
		for _, parent := range def.Args {
			x.fields = append(x.fields, r.surrounding(parent))
		}
	}
	return x
}

// escape gives up on all that can be reached from a term.
func (r *trial) escape(x *term) {
	r.reach(x, func(x *term) bool {
		if x.escaped {
			return false
		}
		x.escaped, x.input = true, false
		if x.kind == hole {
			x.kind = unknown
			r.wake(x)
		}
		return true
	})
}

// publish is escape, but for ports: a sender can do nothing to the messages of others.
func (r *trial) publish(x *term) {
	seen := map[*term]bool{}
	r.reach(x, func(x *term) bool {
		if seen[x] || x.escaped || x.kind == port || x.ofPort {
			return false
		}
		if seen[x] = true; x.kind == hole || x.kind == cell {
			r.escape(x)
		}
		return true
	})
}

// reach visits a term and, wherever visit returns true, all that code can change through it.
func (r *trial) reach(x *term, visit func(*term) bool) {
	var buffer [16]*term
	for pending := append(buffer[:0], x); len(pending) > 0; {
		x := deref(pending[len(pending)-1])
		if pending = pending[:len(pending)-1]; !visit(x) {
			continue
		}
		pending = append(pending, x.fields...)
		if x.kind == object {
			for _, attribute := range x.attrs {
				pending = append(pending, attribute)
			}
		}
		if x.kind == closure || x.kind == class {
			x.def.Bodies(func(b *kernel.Body) {
				for _, use := range r.modes.Outer(b) {
					if use.Effect&mode.Touches != 0 {
						pending = append(pending, r.lookup(x.env, use.Var))
					}
				}
			})
		}
	}
}

// describe returns the outermost layer of a value, as Oz writes it.
func describe(x *term) string {
	switch x = deref(x); {
	case x.isConstant():
		return x.shape.Label
	case x.isString():
		return fmt.Sprintf("%.40q", x.text)
	case x.kind == data && x.shape.IsCons():
		if first := deref(x.fields[0]); first.isConstant() {
			return first.shape.Label + "|..."
		}
		return "a list"
	case x.isModule():
		return "a module"
	case x.kind == data && x.shape.Label == kernel.PairLabel:
		return "a tuple"
	case x.kind == data:
		return x.shape.Label + "(...)"
	default:
		return [...]string{
			hole: "_", unknown: "_", closure: "a procedure", builtin: "a procedure",
			class: "a class", object: "an object", port: "a port", cell: "a cell", lock: "a lock",
		}[x.kind]
	}
}
