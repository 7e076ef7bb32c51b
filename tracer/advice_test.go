package tracer_test

import (
	"testing"
	"time"

	"github.com/oztools/oztools/tracer"
)

func TestAdvisor(t *testing.T) {
	backlog := func(n int) tracer.Snapshot {
		return tracer.Snapshot{Ports: []tracer.Port{{Entity: tracer.Entity{ID: 1, Name: "Jobs"}, Backlog: n}}}
	}
	threads := func(n int) tracer.Snapshot {
		return tracer.Snapshot{Counts: map[tracer.State]int{tracer.Waiting: n}, Threads: []tracer.Thread{{Count: n}}}
	}
	holder := func(cause int) tracer.Snapshot {
		wait := &tracer.Wait{Kind: tracer.ForTimer, Cause: uint64(cause)}
		return tracer.Snapshot{Threads: []tracer.Thread{{Ref: tracer.Ref{Name: "Cook#2"}, Count: 1, Holds: []tracer.Entity{{Name: "Oven"}}, Wait: wait}}}
	}
	for name, c := range map[string]struct {
		snapshot  func(int) tracer.Snapshot
		perSecond []int
		want      string
	}{
		"growing backlog":       {backlog, []int{0, 100, 200, 300}, "the backlog of Jobs keeps growing, from 0 to 300 in 3s"},
		"small backlog":         {backlog, []int{1, 2, 3, 4}, ""},
		"one burst":             {backlog, []int{0, 900, 900, 900}, ""},
		"backlog that fell":     {backlog, []int{0, 100, 200, 300, 299}, ""},
		"backlog that levelled": {backlog, []int{0, 100, 200, 300, 300, 300, 300}, ""},
		"growing threads":       {threads, []int{500, 1000, 1500, 2000}, "the number of threads keeps growing, from 500 to 2000 in 3s"},
		"few threads":           {threads, []int{5, 10, 15, 20}, ""},
		"many steady threads":   {threads, []int{5000, 5000, 5000, 5000}, ""},
		"blocked holder":        {holder, []int{0, 0, 0}, "Cook#2 has been blocked for 2s inside Oven"},
		"brief holder":          {holder, []int{0}, ""},
		"holder in a hang":      {holder, []int{2, 2, 2}, ""},
	} {
		var advisor tracer.Advisor
		var got string
		for second, n := range c.perSecond {
			s := c.snapshot(n)
			s.Time, got = time.Duration(second)*time.Second, ""
			for _, f := range advisor.Advise(&s) {
				got += f.Message
			}
		}
		if got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}
