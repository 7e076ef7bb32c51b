package vm

import (
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// What `@` and `:=` apply to is a cell, a pair of a dictionary or an array with a
// key, or inside a method, an attribute of self. Outside one, self is heap.None.

func (w *worker) access(self, target Word) Word {
	switch {
	case target.Is(heap.KindCell):
		return w.load(target, unit, target, store.CellContent)
	case w.isKeyedTarget(target):
		return w.dot(w.Read(target.Field(0)), w.Read(target.Field(1)))
	}
	attrs, i := w.attribute("@", self, target)
	if i < 0 {
		return heap.Stopped
	}
	return w.load(self, w.ShapeOf(attrs).FeatureAt(i), attrs, i)
}

// load reads the field of holder that is the location key of entity.
func (w *worker) load(entity, key, holder Word, field int) Word {
	if !w.gate(code.Gets, entity, key) {
		return heap.Stopped
	}
	if w.detector != nil {
		return w.observe(code.Reads, entity, key, func() Word { return holder.Field(field) })
	}
	return holder.Field(field)
}

// swap is load for a write, or with plain unset, an exchange.
func (w *worker) swap(entity, key, holder Word, field int, v Word, plain bool) Word {
	if w.Depth != 0 && !w.owns(entity) || !w.gate(code.Sets, entity, key) {
		return heap.Stopped
	}
	w.touched(entity, key)
	if w.detector != nil {
		return w.observe(writeKind(plain), entity, key, func() Word { return w.Exchange(holder, field, v) })
	}
	return w.Exchange(holder, field, v)
}

func writeKind(plain bool) code.AccessKind {
	if plain {
		return code.Writes
	}
	return code.Exchanges
}

// exchange stores v and returns what it replaced. With add set it is a plain
// assignment, for which a dictionary's key need not exist.
func (w *worker) exchange(self, target, v Word, add bool) Word {
	switch {
	case target.Is(heap.KindCell):
		return w.swap(target, unit, target, store.CellContent, v, add)
	case w.isKeyedTarget(target):
		return w.exchangeAt(w.Read(target.Field(0)), w.Read(target.Field(1)), v, add)
	}
	attrs, i := w.attribute(":=", self, target)
	if i < 0 {
		return heap.Stopped
	}
	return w.swap(self, w.ShapeOf(attrs).FeatureAt(i), attrs, i, v, add)
}

func (w *worker) isKeyedTarget(target Word) bool { return w.IsPair(target) && target.Size() == 2 }

// attribute returns a negative index if it has blocked or raised.
func (w *worker) attribute(operation string, self, name Word) (attrs Word, index int) {
	key, isFeature := w.Feature(name)
	if self == none || !isFeature {
		w.expect(operation, store.Cell, name)
		return none, -1
	}
	if attrs, index = self.Field(store.ObjectAttrs), -1; attrs.IsRecord() {
		index = w.ShapeOf(attrs).Index(key)
	}
	if index < 0 {
		w.raiseError("object", operation, self, name)
	}
	return attrs, index
}

func (w *worker) exchangeAt(container, feature, v Word, add bool) Word {
	key, ok := w.feature(":=", container, feature)
	switch {
	case !ok, container.Is(heap.KindDictionary) && (!w.owns(container) || !w.gate(code.Sets, container, key)):
		return heap.Stopped
	case container.Is(heap.KindDictionary) && w.detector != nil:
		return w.observe(writeKind(add), container, key, func() Word { return w.exchangeKey(container, key, v, add) })
	case container.Is(heap.KindDictionary):
		return w.exchangeKey(container, key, v, add)
	case container.Is(heap.KindArray):
		if field, found := store.ArrayField(container, key); found {
			return w.swap(container, key, container, field, v, add)
		}
	default:
		w.typeError(":=", []Word{container, feature}, 0, "dictionaryOrArray")
		return heap.Stopped
	}
	return w.noFeature(container, feature)
}

func (w *worker) exchangeKey(dictionary, key, v Word, add bool) Word {
	if previous, found := w.DictionaryExchange(dictionary, key, v, add); found || add {
		w.touched(dictionary, key)
		return previous
	}
	return w.noFeature(dictionary, key)
}

// AccessOperator is `@target`, where self is an object or heap.None.
func (c *Call) AccessOperator(self, target Word) Word { return c.w.access(self, target) }

// ExchangeOperator is `target := v`. It returns the previous value, which for a
// new key of a dictionary, allowed only if add is set, is heap.None.
func (c *Call) ExchangeOperator(self, target, v Word, add bool) Word {
	return c.w.exchange(self, target, v, add)
}

// ExchangeAtOperator is `container.feature := v`, like ExchangeOperator.
func (c *Call) ExchangeAtOperator(container, feature, v Word, add bool) Word {
	return c.w.exchangeAt(container, feature, v, add)
}
