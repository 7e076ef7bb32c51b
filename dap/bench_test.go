package dap_test

import (
	"slices"
	"testing"
	"time"

	"github.com/oztools/oztools/internal/live/livetest"
)

func overStdio(b *testing.B) *client {
	adapter := ozdbg(b, "dap")
	return newClient(b, adapter.stdout, adapter.stdin)
}

// BenchmarkCrowd times what a user waits for, with 100,000 threads. Each should take under 100 ms.
func BenchmarkCrowd(b *testing.B) {
	livetest.Isolate(b)
	c := overStdio(b)
	c.launch(object{"program": fixture(b, "crowd.oz"), "args": []string{"100000"}})
	c.do("configurationDone", nil)
	c.eventWith("output", "ready")
	times := map[string][]float64{}
	timed := func(name string, action func()) {
		began := time.Now()
		action()
		times[name] = append(times[name], time.Since(began).Seconds()*1000)
	}
	for b.Loop() {
		var at stop
		timed("pause", func() {
			c.do("pause", nil)
			at = c.stopped("pause", anyLine)
		})
		timed("threads", func() { c.threads() })
		timed("step", func() {
			c.move("stepIn", at)
			c.stopped("step", anyLine)
		})
		c.move("continue", at)
	}
	for name, all := range times {
		b.ReportMetric(median(all), name+"-ms")
		b.ReportMetric(slices.Max(all), name+"-worst-ms")
	}
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// BenchmarkBreakpointsNotHit compares a debugged run with a plain one, each from
// the start of its process. The ratio should be under 1.15.
func BenchmarkBreakpointsNotHit(b *testing.B) {
	livetest.Isolate(b)
	path := fixture(b, "fib.oz")
	var ratios []float64
	for b.Loop() {
		began := time.Now()
		if err := ozdbg(b, "run", "--workers", "1", path).Wait(); err != nil {
			b.Fatal(err)
		}
		plain := time.Since(began)
		c := overStdio(b)
		c.launch(object{"program": path})
		c.equal(c.breakAt(path, object{"line": 4})[0].Line, 4)
		c.do("configurationDone", nil)
		c.ends(0)
		ratios = append(ratios, float64(time.Since(began)-plain)/float64(plain))
		c.do("disconnect", nil)
	}
	b.ReportMetric(median(ratios), "debugged/plain")
}
