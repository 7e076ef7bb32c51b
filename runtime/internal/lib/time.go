package lib

import (
	"math"
	"time"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/lib/outside"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

func (r registry) defineTime() {
	r.proc("Time.delay", func(c *vm.Call) Word { return c.Sleep(milliseconds(c.Args[0])) }, store.Int)
	r.fun("Time.alarm", func(c *vm.Call) Word { return c.Alarm(milliseconds(c.Args[0])) }, store.Int)
	r.fun("Time.time", func(c *vm.Call) Word {
		now := localTime(envOf(c).now())
		return heap.Int(int(now.Sub(time.Date(now.Year(), 1, 1, 0, 0, 0, 0, now.Location())).Seconds()))
	})
	r.fun("Time.getReferenceTime", elapsed)

	r.fun("OS.time", func(c *vm.Call) Word { return c.Integer(envOf(c).now().Unix) })
	r.fun("OS.localTime", func(c *vm.Call) Word { return calendar(c, envOf(c).now()) })
	r.fun("OS.gmTime", func(c *vm.Call) Word { return calendar(c, outside.Time{Unix: envOf(c).now().Unix}) })
}

// elapsed gives the milliseconds since the run began, on the clock that Delay follows.
func elapsed(c *vm.Call) Word {
	return c.Integer(envOf(c).observe("time.total", c.Machine().Now().Milliseconds()))
}

func (env *Env) now() outside.Time { return env.ask(outside.Request{Op: outside.Clock}).Time }

func localTime(t outside.Time) time.Time {
	return time.Unix(t.Unix, 0).In(time.FixedZone("", t.Offset))
}

// calendar makes the record that stands for C's struct tm.
func calendar(c *vm.Call, moment outside.Time) Word {
	t, summer := localTime(moment), 0
	if moment.Summer {
		summer = 1
	}
	return namedRecord(c, "time", map[string]Word{
		"year": heap.Int(t.Year() - 1900), "mon": heap.Int(int(t.Month()) - 1), "mDay": heap.Int(t.Day()),
		"hour": heap.Int(t.Hour()), "min": heap.Int(t.Minute()), "sec": heap.Int(t.Second()),
		"wDay": heap.Int(int(t.Weekday())), "yDay": heap.Int(t.YearDay() - 1), "isDst": heap.Int(summer),
	})
}

func milliseconds(n Word) time.Duration {
	return time.Duration(min(max(clamped(n), 0), math.MaxInt64/int(time.Millisecond))) * time.Millisecond
}
