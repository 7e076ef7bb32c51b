package witness

import (
	"cmp"
	"fmt"

	"github.com/oztools/oztools/internal/check/kernel"
	"github.com/oztools/oztools/internal/finding"
)

// longestWalk bounds one comparison of two terms, which may be cyclic.
const longestWalk = 256

// give binds a variable to a term.
func (r *trial) give(t *thread, v *kernel.Var, x *term) {
	env := t.top().env
	if x.when.at.File == nil && x.kind != hole {
		x.when = t.now()
	}
	if slot, _ := env.slot(v); slot != nil && *slot == nil && v.Symbol == nil {
		*slot = x
		return
	}
	r.unify(t, r.lookup(env, v), x, v)
}

// unify makes two terms equal, or else raises a failure. The first is the value of v, which may be nil.
func (r *trial) unify(t *thread, a, b *term, v *kernel.Var) bool {
	var buffer [4][2]*term
	pairs := append(buffer[:0], [2]*term{a, b})
	for i := 0; i < len(pairs); i++ {
		x, y := deref(pairs[i][0]), deref(pairs[i][1])
		switch {
		case x == y:
		case i > longestWalk:
			r.escape(x)
			r.escape(y)
		case x.kind == hole && (y.kind != hole || !x.ofPort && (x.variable == nil || x.variable.Symbol == nil || y.isNamed() || y.ofPort)):
			r.bind(t, x, y)
		case y.kind == hole:
			r.bind(t, y, x)
		case x.kind == unknown:
			r.bind(t, x, y)
		case y.kind == unknown:
			r.bind(t, y, x)
		case x.kind == data && y.kind == data && x.shape.Equal(y.shape):
			for j, feature := range x.shape.Features {
				pairs = append(pairs, [2]*term{x.fields[j], y.fields[y.shape.Index(feature)]})
			}
		case x.kind == builtin && y.kind == builtin, x.kind == y.kind && x.def != nil && x.def == y.def:
			// They may be one value, reached by two routes.
		case x.guessed || y.guessed, r.asked > 0 && (a.ref == nil || !a.isNamed()):
			// An equation that tests a value says what the caller must not pass.
			r.impossible = true
			return false
		default:
			r.clash(t, [2]*term{a, b}, pairs[i], v)
			return false
		}
	}
	return true
}

func (x *term) isNamed() bool { return x.variable != nil && x.variable.Symbol != nil }

func (r *trial) bind(t *thread, x, value *term) {
	if x.kind == unknown {
		r.escape(value)
		// The caller may have given it a value that this does not contradict, and asked about.
		value.guessed = value.guessed || x.input && x.extra != nil
	} else if value.kind == hole {
		value.isTail, value.ofPort = value.isTail || x.isTail, value.ofPort || x.ofPort
		if x.extra != nil {
			value.more().trail = append(value.more().trail, x.trail[:min(len(x.trail), longestTrail)]...)
		}
	}
	x.ref, x.when, x.event = value, t.now(), t.event
	r.wake(x)
}

// clash reports two values that cannot be equal, and fails as the program would.
func (r *trial) clash(t *thread, whole, parts [2]*term, v *kernel.Var) {
	now := t.now()
	if deref(parts[0]).when == now && deref(parts[1]).when != now {
		whole[0], whole[1], parts[0], parts[1] = whole[1], whole[0], parts[1], parts[0]
	}
	before := parts[0].when
	if parts[0].ref == nil && whole[0].ref != nil {
		before = whole[0].when
	}
	name := cmp.Or(nameOf(whole[0].variable), nameOf(v), nameOf(parts[0].variable), "this value")
	if deref(whole[0]).isString() && deref(whole[1]).isString() {
		parts = whole
	}
	old, offered := describe(parts[0]), describe(parts[1])
	subject := name
	if whole != parts {
		subject = "a part of " + name
	}
	second, first := r.departure(now, before.site), r.departure(before, now.site)
	fault := Fault{
		Kind:    finding.BoundTwice,
		Message: fmt.Sprintf("%s is bound to %s, but it is already %s", subject, offered, old),
		Hint:    "a variable is bound only once: use a new variable for the second value, a cell for one that changes, or a port to merge streams",
		Places:  []Note{{second, "this binds " + subject + " to " + offered}, {r.visible(now), "it is bound to " + offered + " here"}},
		Related: []Note{{before.at, "it is bound to " + old + " here"}},
	}
	if earlier := (Note{first, "this has already bound it to " + old}); whole[0].event != nil && whole[0].event.thread != t {
		fault.Places = append(fault.Places, earlier) // either thread may be the second
	} else if first != before.at {
		fault.Related = append([]Note{earlier}, fault.Related...)
	}
	if len(fault.Places) > 2 && first == before.at {
		fault.Related = nil
	}
	r.failWith(t, "failure", fault)
}

// failWith raises one of the machine's own exceptions, and reports the fault unless a `try` expects it.
func (r *trial) failWith(t *thread, label string, fault Fault) {
	exception := &term{kind: data, shape: &kernel.Shape{Label: label, Features: []string{"debug"}}, fields: []*term{{kind: unknown}}}
	if label == "error" {
		exception = r.runtimeError()
	}
	at := r.visible(t.now())
	if r.raise(t, exception) || r.root.MayFail || r.modes.Program.Speculates && r.root != r.modes.Program.Main.Body {
		r.expected[at] = true
	} else {
		r.add(fault)
	}
}

func (r *trial) runtimeError() *term {
	shape := &kernel.Shape{Label: "error", Features: []string{"1", "debug"}}
	return &term{kind: data, shape: shape, fields: []*term{{kind: unknown}, {kind: unknown}}}
}

func nameOf(v *kernel.Var) string {
	if v == nil || v.Symbol == nil || kernel.IsModel(v.Symbol.Decl.File) {
		return ""
	}
	return v.Symbol.Name
}
