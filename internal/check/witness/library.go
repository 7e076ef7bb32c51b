package witness

import (
	"github.com/oztools/oztools/internal/catalog"
	"github.com/oztools/oztools/internal/check/kernel"
	"github.com/oztools/oztools/internal/check/mode"
)

// callLibrary runs a library procedure that has no model: by its modes, unless it is one of the machine's own.
func (r *trial) callLibrary(t *thread, s *kernel.Stmt, f *catalog.Feature, args []*term) {
	for i, param := range f.Params {
		if param.Mode != catalog.In || f.Module == "Value" && (f.Name == "==" || f.Name == `\=`) {
			continue
		}
		if r.read(t, args[i], s.Args[i+1]) == nil {
			return
		}
		// Text and lists are needed whole, except by what may stop early.
		if param.Name == "VS" && !r.readWhole(t, args[i], true) || f.Module == "List" && f.Name == "sort" && !r.readWhole(t, args[i], false) {
			return
		}
	}
	if r.callIntrinsic(t, f, args) {
		return
	}
	for i, param := range f.Params {
		if x := deref(args[i]); param.Mode == catalog.Out && x.kind == hole && !x.ofPort {
			r.bind(t, x, r.memory.terms.Of(term{kind: unknown, escaped: f.Module != "Int" && f.Module != "Number" && f.Module != "OS"}))
		} else {
			r.apply(t, x, mode.OfLibrary(f, i))
		}
	}
}

// readWhole waits for the spine of a list or, with elements, for all of a virtual string.
func (r *trial) readWhole(t *thread, x *term, elements bool) bool {
	pending := []*term{x}
	for i := 0; i < len(pending) && i < longestWalk; i++ {
		switch x := r.read(t, pending[i], nil); {
		case x == nil:
			return false
		case x.kind != data:
		case elements && (x.shape.IsCons() || x.shape.Label == kernel.PairLabel):
			pending = append(pending, x.fields...)
		case x.shape.IsCons():
			pending = append(pending, x.fields[1])
		}
	}
	return true
}

// isWidth reports whether a tuple of so many fields is small enough to model.
func isWidth(x *term) bool { return x.isInt() && 0 <= x.shape.Int && x.shape.Int <= 64 }

func (r *trial) callIntrinsic(t *thread, f *catalog.Feature, args []*term) (done bool) {
	is := func(module, name string) bool { return f.Name == name && f.Module == module }
	var first *term
	if len(args) > 0 {
		first = deref(args[0])
	}
	switch {
	case is("Value", "wait"):
		t.unordered = t.unordered || first.kind == unknown
	case is("Port", "new"):
		first.ofPort = true
		r.unify(t, args[1], &term{kind: port, fields: []*term{first}}, nil)
	case is("Port", "send") && first.kind == port && deref(first.fields[0]).kind == hole:
		tail := &term{isTail: true, ofPort: true}
		r.bind(t, deref(first.fields[0]), &term{kind: data, shape: r.cons, fields: []*term{args[1], tail}})
		first.fields[0] = tail
	case is("Tuple", "make") && first.isConstant() && !first.shape.IsInt && isWidth(deref(args[1])):
		tuple := r.constant(kernel.TupleShape(first.shape.Label, int(deref(args[1]).shape.Int)))
		for range tuple.shape.Features {
			tuple.fields = append(tuple.fields, r.memory.terms.New())
		}
		r.unify(t, args[2], tuple, nil)
	case is("Lock", "new"):
		r.unify(t, args[0], &term{kind: lock}, nil)
	case is("Cell", "new"):
		r.unify(t, args[1], r.newCell(t, args[0]), nil)
	case is("Object", "new"):
		r.newObject(t, first, deref(args[1]), args[2])
	case is("Time", "delay") && isSmall(first):
		r.sleep(t, max(first.shape.Int, 0))
	case is("Time", "delay"):
		r.blurred = true
	case is("Application", "exit"):
		r.exited = true
	case is("Thread", "this"): // whoever has its handle can end its waits
		r.escape(first)
		r.abandon(t)
	case is("Record", "label") && first.kind == data && !first.shape.IsInt && !first.isModule():
		r.unify(t, args[1], &term{kind: data, shape: &kernel.Shape{Label: first.shape.Label}, guessed: first.guessed}, nil)
	case is("Value", "hasFeature") && first.kind == data && !first.isModule() && deref(args[1]).isConstant():
		r.unify(t, args[2], r.boolean(first.shape.Index(deref(args[1]).shape.Label) >= 0), nil)
	default:
		return false
	}
	return true
}
