//go:build !ozchecked

package heap

import (
	"sync/atomic"
)

// Checked reports whether this is the checked build, which verifies accesses.
const Checked = false

// Load reads a word that another worker may be binding or assigning.
func (a Addr) Load() Word { return Word(atomic.LoadUint64((*uint64)(a.pointer()))) }

func checkField(Word, int) {}
