package lib

import (
	"github.com/oztools/oztools/runtime/internal/coord"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

func (r registry) defineMutex() {
	r.fun("Mutex.new", func(c *vm.Call) Word { return coord.NewMutex(c.Store) })
	r.proc("Mutex.acquire", thenEnters(stepOn(store.Mutex, func(c *vm.Call, me, mutex Word) Word {
		if coord.Holds(me, mutex) {
			return misuse(c, "alreadyHeld", mutex)
		}
		return coord.Lock(c.Store, me, mutex, true)
	})), wakesNoOne)
	r.fun("Mutex.tryAcquire", stepOn(store.Mutex, func(c *vm.Call, me, mutex Word) Word {
		if coord.Lock(c.Store, me, mutex, false) == heap.False {
			return heap.False
		}
		c.Entered(mutex, false)
		return heap.True
	}), wakesNoOne)
	// Only the holder can end a wait for a mutex, whoever else could call this.
	r.proc("Mutex.release", stepOn(store.Mutex, releaseMutex), wakesNoOne)
}

// thenEnters is for a builtin that ends with its thread holding the mutex.
func thenEnters(run vm.Func) vm.Func {
	return func(c *vm.Call) Word {
		result := run(c)
		if result != heap.Stopped {
			c.Entered(coord.Guardian(c.Args[0]), true)
		}
		return result
	}
}

func releaseMutex(c *vm.Call, me, mutex Word) Word {
	switch _, _, held := coord.Holder(mutex); {
	case coord.Holds(me, mutex):
		c.Leaving(mutex)
		coord.Unlock(c.Store, me, mutex)
	case coord.Excuse(c.Store, me, mutex):
	case held:
		return misuse(c, "heldByAnother", mutex)
	default:
		return misuse(c, "notHeld", mutex)
	}
	return heap.None
}

func (r registry) defineCondition() {
	r.fun("Condition.new", expecting(store.Mutex, func(c *vm.Call) Word { return coord.NewCondition(c.Store, c.Args[0]) }), wakesNoOne)
	r.proc("Condition.wait", thenEnters(stepOn(store.Condition, func(c *vm.Call, me, condition Word) Word {
		if !coord.Holds(me, coord.Guardian(condition)) {
			return misuse(c, "waitsWithoutMutex", condition)
		}
		c.Leaving(coord.Guardian(condition))
		return coord.AwaitSignal(c.Store, me, condition)
	})), wakesNoOne)
	for name, all := range map[string]bool{"signal": false, "broadcast": true} {
		r.proc("Condition."+name, stepOn(store.Condition, func(c *vm.Call, me, condition Word) Word {
			coord.Signal(c.Store, me, condition, all)
			return heap.None
		}), mayWake)
	}
}
