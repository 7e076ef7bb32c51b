package debug

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/inspect"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

const maxChildren = 10_000

func (e *Engine) show(world *vm.World, c child) Variable {
	v := Variable{Name: c.name, Value: c.text, Expression: c.expression}
	if c.detachedFrame > 0 {
		if v.Named = len(detachedVariables(world, c.value, c.detachedFrame)); v.Named > 0 {
			v.Ref = e.view.addNode(node{pin: e.pin(c.value), detachedFrame: c.detachedFrame})
		}
	}
	if c.text != "" {
		return v
	}
	if c.upcoming != nil {
		v.Value, v.Type = "_", "unbound"
		return v
	}
	w := store.Deref(c.value)
	v.Value, v.Type = e.summary(world, w)
	if p := e.partsOf(world, w, "", false); len(p.named)+p.indexed > 0 {
		v.Ref = e.view.addNode(node{pin: e.pin(w), name: c.name, expression: c.expression})
		v.Named, v.Indexed = len(p.named), p.indexed
	}
	return v
}

func (e *Engine) partsOfRef(world *vm.World, ref int) (parts, node, error) {
	n, err := e.view.node(ref)
	if err != nil {
		return parts{}, n, err
	}
	if n.detachedFrame > 0 {
		return parts{named: detachedVariables(world, n.pin.Word, n.detachedFrame)}, n, nil
	}
	if n.pin != nil {
		return e.partsOf(world, store.Deref(n.pin.Word), n.expression, true), n, nil
	}
	t, f, err := e.frame(world, n.frame)
	return parts{named: e.scopeChildren(world, scope{t, f}, n.scope, true)}, n, err
}

// page returns children from start up to end, of the indexed ones and then the named ones.
func (p parts) page(part Part, start, count int) (children []child) {
	switch part {
	case NamedChildren:
		p.indexed = 0
	case IndexedChildren:
		p.named = nil
	}
	start = min(max(start, 0), p.indexed+len(p.named))
	end := min(start+count, p.indexed+len(p.named))
	if start < p.indexed {
		children = p.slice(start, min(end, p.indexed))
	}
	return append(children, p.named[max(start-p.indexed, 0):max(end-p.indexed, 0)]...)
}

// Variables lists children. Looking never blocks, and never makes a lazy value needed.
func (e *Engine) Variables(page Page) ([]Variable, error) {
	return paused(e, func(world *vm.World) (variables []Variable, _ error) {
		p, _, err := e.partsOfRef(world, page.Ref)
		if err != nil {
			return nil, err
		}
		for _, c := range p.page(page.Part, page.Start, min(cmp.Or(max(page.Count, 0), maxChildren), maxChildren)) {
			variables = append(variables, e.show(world, c))
		}
		return variables, nil
	})
}

func (e *Engine) child(world *vm.World, which Child) (child, error) {
	if which.Ref == 0 {
		t, f, err := e.frame(world, which.Frame)
		if err != nil {
			return child{}, err
		}
		return e.denoted(world, scope{t, f}, strings.TrimSpace(which.Name))
	}
	p, n, err := e.partsOfRef(world, which.Ref)
	if err != nil {
		return child{}, err
	}
	c, found := p.find(which.Name)
	if !found {
		return c, fmt.Errorf("there is no value named %s here", which.Name)
	}
	if c.name == "@" {
		c.name, c.expression = n.name, n.expression
	}
	return c, nil
}

func (p parts) find(name string) (child, bool) {
	for _, c := range p.page(AllChildren, 0, maxListLength) {
		if c.name == name && c.text == "" {
			c.value = store.Deref(c.value)
			return c, true
		}
	}
	return child{}, false
}

// denoted evaluates an expression as a child, so that @C or A.1 is a location and not just its content.
func (e *Engine) denoted(world *vm.World, where scope, text string) (child, error) {
	for _, v := range visible(where.frame) {
		if v.Text == text {
			return where.childFor(world, v), nil
		}
	}
	if self := selfOf(where.frame); self != 0 {
		if c, found := (parts{named: objectChildren(world, self, true)}).find(text); found && c.holder != 0 {
			return c, nil
		}
	}
	if holder, key := splitLocation(text); holder != "" {
		name := "@"
		if key != "" {
			if feature, err := e.evaluate(world, where, key, false); err == nil {
				name = world.Print(feature, store.Brief)
			}
		}
		if w, err := e.evaluate(world, where, holder, false); err == nil && (store.Cell | store.Array | store.Dictionary).Has(w) {
			if c, found := e.partsOf(world, w, "", false).find(name); found {
				c.name = text
				return c, nil
			}
		}
	}
	value, err := e.evaluate(world, where, text, false)
	return child{name: text, value: value}, err
}

// splitLocation takes apart @Holder or Holder.Key.
func splitLocation(text string) (holder, key string) {
	unit := syntax.Parse(syntax.NewFileAt(evaluationPath, text, 1), syntax.Options{})
	if len(unit.Errors) > 0 || len(unit.Pieces) != 1 || len(unit.Pieces[0].Body) != 1 {
		return "", ""
	}
	switch n := syntax.Unparen(unit.Pieces[0].Body[0]).(type) {
	case *syntax.Unary:
		if n.Op == "@" {
			return n.X.Where().Text(), ""
		}
	case *syntax.Binary:
		if n.Op == "." {
			return n.X.Where().Text(), n.Y.Where().Text()
		}
	}
	return "", ""
}

// Setting gives a child the value of an expression.
type Setting struct {
	Child
	Value string `json:"value"`
}

// Set assigns a cell, an attribute, or an item of an array or a dictionary, or binds an unbound variable.
func (e *Engine) Set(setting Setting) (Variable, error) {
	return paused(e, func(world *vm.World) (Variable, error) {
		if e.run.Replaying() {
			return Variable{}, errRecorded
		}
		frame := setting.Frame
		if n, err := e.view.node(setting.Ref); err == nil && n.pin == nil {
			frame = n.frame
		}
		t, f, err := e.frame(world, frame)
		if err != nil {
			return Variable{}, err
		}
		if frames := e.stoppedFrames(world); frame == 0 && len(frames) > 0 {
			f = frames[0]
		}
		value, err := e.evaluate(world, scope{t, f}, setting.Value, false)
		if err != nil {
			return Variable{}, err
		}
		pin := e.pin(value) // finding the child can collect
		defer pin.Unpin()
		c, err := e.child(world, setting.Child)
		if err == nil {
			c.value, err = assign(world, c, pin.Word)
		}
		if err != nil {
			return Variable{}, err
		}
		holds := world.Settle()
		e.history.change(world)
		if e.changed(world); !holds {
			return Variable{}, errors.New(setting.Name + " is now bound, but that leaves a constraint that cannot hold")
		}
		c.name = setting.Name
		return e.show(world, c), nil
	})
}

func (e *Engine) stoppedFrames(world *vm.World) []vm.Frame {
	if e.stopped != nil {
		if t, err := findThread(world, e.stopped.Thread); err == nil {
			return e.userFrames(t, 1)
		}
	}
	return nil
}

// assign returns what the child is afterwards.
func assign(world *vm.World, c child, value Word) (Word, error) {
	switch {
	case c.upcoming != nil:
		return heap.None, errUpcoming(c.name)
	case c.container != 0:
		world.Set(c.container, c.field, value)
	case c.holder != 0:
		world.DictionaryPut(c.holder, c.key, value)
	case store.Cell.Has(c.value):
		world.Set(c.value, store.CellContent, value)
		return c.value, nil
	case !c.value.IsRef():
		return heap.None, errors.New(c.name + " is already bound, and an Oz variable cannot be bound again")
	case store.IsReadOnly(c.value):
		return heap.None, errors.New(c.name + " is read-only")
	default:
		domain := store.DomainText(c.value)
		if outcome, _, _ := world.Unify(c.value, value); outcome != store.Unified {
			return heap.None, errors.New(c.name + " can only be in " + domain)
		}
	}
	return value, nil
}

// Bounds on one browsed tree.
const (
	maxTreeNodes    = 400
	maxTreeChildren = 100
	maxTreeDepth    = 12
	maxBrowsed      = 200
	maxBrowsedBytes = 2000
)

// Browsed returns the latest browsed values as they now stand. Each is expanded breadth first, up to a bound.
func (e *Engine) Browsed(done) ([]Browsed, error) {
	return paused(e, func(world *vm.World) (all []Browsed, _ error) {
		values := e.run.Env().Browsed(world)
		for _, b := range values[max(len(values)-maxBrowsed, 0):] {
			w := store.Deref(b.Pin.Word)
			tree := e.tree(world, w)
			tree.Value = world.Print(w, store.PrintOptions{Bytes: maxBrowsedBytes})
			all = append(all, Browsed{b.Number, inspect.PlaceOf(e.program, b.Site), b.Printed() || store.IsComplete(w), tree})
		}
		return all, nil
	})
}

func (e *Engine) tree(world *vm.World, root Word) (tree Tree) {
	type branch struct {
		tree  *Tree
		value Word
		depth int
	}
	queue, nodes := []branch{{&tree, root, 0}}, 0
	for ; len(queue) > 0; queue = queue[1:] {
		b := queue[0]
		if b.value.IsRef() || (store.Lock | store.Coroutine).Has(b.value) {
			continue
		}
		p := e.partsOf(world, b.value, "", false)
		var children []child
		if b.depth < maxTreeDepth {
			children = p.page(AllChildren, 0, min(maxTreeChildren, maxTreeNodes-nodes))
		}
		nodes += len(children)
		b.tree.Children, b.tree.More = make([]Tree, len(children)), p.indexed+len(p.named)-len(children)
		for i, c := range children {
			value := store.Deref(c.value)
			b.tree.Children[i].Name = c.name
			b.tree.Children[i].Value, _ = e.summary(world, value)
			queue = append(queue, branch{&b.tree.Children[i], value, b.depth + 1})
		}
	}
	return tree
}
