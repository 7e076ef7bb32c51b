package vm

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// What `@` and `:=` apply to is a cell, a pair of a dictionary or an array with a
// key, or inside a method, an attribute of self. Outside one, self is heap.None.

func (w *worker) access(self, target Word) Word {
	switch {
	case target.Is(heap.KindCell):
		return target.Field(store.CellContent)
	case w.isKeyedTarget(target):
		return w.dot(store.Deref(target.Field(0)), store.Deref(target.Field(1)))
	}
	attrs, i := w.attribute("@", self, target)
	if i < 0 {
		return heap.Stopped
	}
	return attrs.Field(i)
}

// exchange stores v and returns what it replaced. With add set, a dictionary's key need not exist.
func (w *worker) exchange(self, target, v Word, add bool) Word {
	switch {
	case target.Is(heap.KindCell):
		return w.Exchange(target, store.CellContent, v)
	case w.isKeyedTarget(target):
		return w.exchangeAt(store.Deref(target.Field(0)), store.Deref(target.Field(1)), v, add)
	}
	attrs, i := w.attribute(":=", self, target)
	if i < 0 {
		return heap.Stopped
	}
	return w.Exchange(attrs, i, v)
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
	case !ok:
		return heap.Stopped
	case container.Is(heap.KindDictionary):
		if previous, found := w.DictionaryExchange(container, key, v, add); found || add {
			return previous
		}
	case container.Is(heap.KindArray):
		if field, found := store.ArrayField(container, key); found {
			return w.Exchange(container, field, v)
		}
	default:
		w.typeError(":=", []Word{container, feature}, 0, "dictionaryOrArray")
		return heap.Stopped
	}
	return w.noFeature(container, feature)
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
