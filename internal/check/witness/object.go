package witness

import (
	"fmt"
	"slices"

	"github.com/oztools/oztools/internal/check/kernel"
	"github.com/oztools/oztools/internal/finding"
)

// deepestInheritance bounds the classes that are searched for a member.
const deepestInheritance = 16

// lineage returns a class and its ancestors, nearest first. It is complete unless some
// ancestor is unknown or has several parents.
func lineage(c *term) (classes []*term, complete bool) {
	for range deepestInheritance {
		if c = deref(c); c.kind != class || c.def.Class.Obscure {
			return classes, c.kind == builtin // BaseObject
		}
		if classes = append(classes, c); len(c.fields) != 1 {
			return classes, len(c.fields) == 0
		}
		c = c.fields[0]
	}
	return classes, false
}

func (r *trial) newObject(t *thread, c, message, result *term) {
	classes, _ := lineage(c)
	if len(classes) == 0 {
		r.callUnknown(t, c, message, result)
		return
	}
	self := &term{kind: object, fields: []*term{c}, variable: result.variable, extra: &extra{attrs: map[string]*term{}}}
	for _, c := range slices.Backward(classes) {
		for name, initial := range c.def.Class.Attrs {
			content := r.unknown()
			if initial != nil {
				content = r.lookup(c.env, initial)
			}
			self.attrs[name] = r.newCell(t, content)
		}
	}
	if r.unify(t, result, self, nil) {
		r.send(t, c, self, message)
	}
}

func (r *trial) staticCall(t *thread, s *kernel.Stmt) {
	if c := r.readVar(t, s.Args[0]); c != nil {
		if message := r.readVar(t, s.Args[1]); message != nil {
			r.send(t, c, r.lookup(t.top().env, s.Args[2]), message)
		}
	}
}

// send runs the method that a class has for a message.
func (r *trial) send(t *thread, c, self, message *term) {
	classes, _ := lineage(c)
	for _, owner := range classes {
		if message.kind != data {
			break
		}
		m := owner.def.Class.Method(message.shape.Label)
		if m == nil {
			continue
		}
		if m.Obscure {
			r.callUnknown(t, c, self, message)
		} else if args, fits := methodArguments(m, self, message); fits {
			r.invoke(t, m.Proc, owner, args)
		} else {
			r.wrongMessage(t, m, message)
		}
		return
	}
	if _, complete := lineage(c); !complete || !message.isConstant() || message.shape.Label != "noop" {
		r.callUnknown(t, c, self, message)
	}
}

func methodArguments(m *kernel.Method, self, message *term) (args []*term, fits bool) {
	args, used := []*term{self}, 0
	for i, feature := range m.Features {
		switch j := message.shape.Index(feature); {
		case j >= 0:
			args, used = append(args, message.fields[j]), used+1
		case m.Optional[i]:
			args = append(args, &term{kind: unknown})
		default:
			return nil, false
		}
	}
	return args, m.Open || used == len(message.fields)
}

func (r *trial) wrongMessage(t *thread, m *kernel.Method, message *term) {
	text := fmt.Sprintf("the method %s takes %s, but this message has %d", m.Label, count(len(m.Features), "argument"), len(message.fields))
	if len(m.Features) == len(message.fields) || slices.Contains(m.Optional, true) {
		text = "the features of this message are not those of the method " + m.Label
	}
	r.failWith(t, "error", Fault{
		Kind: finding.Arity, Message: text, Hint: "give the message the fields that the method's head lists",
		Places:  []Note{{r.visible(t.now()), ""}},
		Related: []Note{{m.Proc.Body.At, m.Label + " is defined here"}},
	})
}
