package space

import "math/bits"

// table maps addresses to words. Search clears it at every node, which Go's maps make slow.
type table struct {
	slots []copied // a power of two of them; an empty one has no from
	used  []int
}

const (
	minSlots       = 1 << 10
	maxReusedSlots = 1 << 18
)

func (t *table) find(key Word) int {
	i := int(uint64(key) * 0x9e3779b97f4a7c15 >> (bits.LeadingZeros64(uint64(len(t.slots))) + 1))
	for t.slots[i].from != key && t.slots[i].from != absent {
		i = (i + 1) & (len(t.slots) - 1)
	}
	return i
}

func (t *table) get(key Word) (value Word, found bool) {
	if len(t.used) == 0 {
		return absent, false
	}
	slot := t.slots[t.find(key)]
	return slot.to, slot.from == key
}

func (t *table) put(key, value Word) {
	if 2*len(t.used) >= len(t.slots) {
		old := *t
		*t = table{slots: make([]copied, max(4*len(old.slots), minSlots))}
		for _, i := range old.used {
			t.put(old.slots[i].from, old.slots[i].to)
		}
	}
	i := t.find(key)
	if t.slots[i].from == absent {
		t.used = append(t.used, i)
	}
	t.slots[i] = copied{key, value}
}

func (t *table) clear() {
	if len(t.slots) > maxReusedSlots {
		*t = table{}
	}
	for _, i := range t.used {
		t.slots[i].from = absent
	}
	t.used = t.used[:0]
}
