package lib

import (
	"math"
	"time"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

func (r registry) defineTime() {
	r.proc("Time.delay", func(c *vm.Call) Word { return c.Sleep(milliseconds(c.Args[0])) }, store.Int)
	r.fun("Time.alarm", func(c *vm.Call) Word { return c.Alarm(milliseconds(c.Args[0])) }, store.Int)
	r.fun("Time.time", func(*vm.Call) Word {
		now := time.Now()
		return heap.Int(int(now.Sub(time.Date(now.Year(), 1, 1, 0, 0, 0, 0, now.Location())).Seconds()))
	})
}

func milliseconds(n Word) time.Duration {
	return time.Duration(min(max(clamped(n), 0), math.MaxInt64/int(time.Millisecond))) * time.Millisecond
}
