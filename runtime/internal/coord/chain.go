package coord

import (
	"iter"

	"github.com/oztools/oztools/runtime/internal/store"
)

// chain is a doubly linked list. Its owner has the first and last node in the fields
// from ends on, and each node has the previous and the next in those from links on.
type chain struct {
	owner       Word
	ends, links int
}

func (c chain) first() Word             { return c.owner.Field(c.ends) }
func (c chain) last() Word              { return c.owner.Field(c.ends + 1) }
func (c chain) previous(node Word) Word { return node.Field(c.links) }

// next returns the first node if it is given none.
func (c chain) next(node Word) Word {
	if node == absent {
		return c.first()
	}
	return node.Field(c.links + 1)
}

func (c chain) join(s *store.Store, left, right Word) {
	if left == absent {
		s.Replace(c.owner, c.ends, right)
	} else {
		s.Replace(left, c.links+1, right)
	}
	if right == absent {
		s.Replace(c.owner, c.ends+1, left)
	} else {
		s.Replace(right, c.links, left)
	}
}

func (c chain) insertAfter(s *store.Store, left, node Word) {
	right := c.next(left)
	c.join(s, left, node)
	c.join(s, node, right)
}

func (c chain) push(s *store.Store, node Word) { c.insertAfter(s, c.last(), node) }

// remove leaves the node its way back, for a cursor that stands on it.
func (c chain) remove(s *store.Store, node Word) {
	c.join(s, c.previous(node), c.next(node))
	s.Replace(node, c.links+1, absent)
}

// all lets its user remove the node that it has been given.
func (c chain) all() iter.Seq[Word] {
	return func(yield func(Word) bool) {
		for node := c.first(); node != absent; {
			next := c.next(node)
			if !yield(node) {
				return
			}
			node = next
		}
	}
}

// rankField holds the place of a fact or a message among the others.
const rankField = 2

func rankOf(node Word) int { return node.Field(rankField).Int() }

// insertByRank is immediate at either end. Only a node that is put back can belong between.
func (c chain) insertByRank(s *store.Store, node Word) {
	left := c.last()
	if left != absent && rankOf(left) > rankOf(node) {
		for left = absent; rankOf(c.next(left)) < rankOf(node); {
			left = c.next(left)
		}
	}
	c.insertAfter(s, left, node)
}
