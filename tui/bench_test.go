package tui

import (
	"bytes"
	"context"
	"fmt"
	"os"
	goruntime "runtime"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/gdamore/tcell/v2"

	"github.com/oztools/oztools/runtime"
)

// crowd keeps a million threads waiting, and every worker busy. Each line is one unit of work.
const crowd = `declare
fun {Fib N} if N < 2 then N else {Fib N-1} + {Fib N-2} end end
proc {Work Gates} if {Fib 25} > 0 then {Show done} {Work Gates} else {ForAll Gates proc {$ G} G = unit end} end end
Gates = {MakeList 1000000}
for G in Gates do thread {Wait G} end end
for _ in 1..%d do thread {Work Gates} end end`

type lineCounter struct{ atomic.Int64 }

func (c *lineCounter) Write(text []byte) (int, error) {
	c.Add(int64(bytes.Count(text, []byte("\n"))))
	return len(text), nil
}

// timedProgram adds up the time of its looks, for most of which the program stands still.
type timedProgram struct {
	program
	spent *atomic.Int64
}

func (p timedProgram) look(ctx context.Context, w wish) (*report, error) {
	defer func(began time.Time) { p.spent.Add(int64(time.Since(began))) }(time.Now())
	return p.program.look(ctx, w)
}

// BenchmarkMillionThreads lets one program run unwatched and then under the UI, in turns, with five keys a second.
func BenchmarkMillionThreads(b *testing.B) {
	const turn = 15 * time.Second
	workers := goruntime.GOMAXPROCS(0)
	defer goruntime.GOMAXPROCS(goruntime.GOMAXPROCS(workers + 2)) // as ozdbg tui does
	var work lineCounter
	m, err := runtime.Load(writeProgram(b, fmt.Sprintf(crowd, workers)), runtime.Options{Workers: workers, Stdout: &work, Publish: true})
	if err != nil {
		b.Fatal(err)
	}
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		_, _ = m.Wait(b.Context())
	}()
	b.Cleanup(func() { <-ended })
	for work.Load() == 0 {
		time.Sleep(10 * ms)
	}
	rate := func(during func()) float64 {
		before, began := work.Load(), time.Now()
		during()
		return float64(work.Load()-before) / time.Since(began).Seconds()
	}
	var alone, observed float64
	var looking atomic.Int64
	var answers []time.Duration
	for b.Loop() {
		alone += rate(func() { time.Sleep(turn) })
		observed += rate(func() { answers = append(answers, scrollFor(b, turn, &looking)...) })
	}
	slices.Sort(answers)
	b.ReportMetric(100*(1-observed/alone), "%slower")
	b.ReportMetric(100*float64(looking.Load())/float64(turn)/float64(b.N), "%looking")
	b.ReportMetric(answers[len(answers)/2].Seconds()*1000, "ms/key")
	b.ReportMetric(answers[len(answers)-1].Seconds()*1000, "ms/worst-key")
	b.ReportMetric(0, "ns/op")
}

// scrollFor attaches and moves down the list of threads. It returns the time from each key to its frame.
func scrollFor(b *testing.B, length time.Duration, looking *atomic.Int64) (answers []time.Duration) {
	end := time.Now().Add(length)
	p, s, err := attach(b.Context(), os.Getpid())
	if err != nil || s.watchOnly {
		b.Fatal("cannot attach: ", err)
	}
	defer p.close()
	moved, selected := make(chan struct{}, 1), uint64(0)
	screen := observedScreen{newScreen(b, 160, 50), func() {
		if thread := s.selectedThread(); thread != selected && s.page.total > 1_000_000 && (selected == 0 || thread == s.followed) {
			selected = thread
			moved <- struct{}{}
		}
	}}
	ended := make(chan error)
	go func() { ended <- newApp(screen, timedProgram{p, looking}, s).run(b.Context()) }()
	for <-moved; time.Now().Before(end); time.Sleep(200 * ms) {
		pressed := time.Now()
		screen.InjectKey(tcell.KeyDown, 0, 0)
		<-moved
		answers = append(answers, time.Since(pressed))
	}
	screen.InjectKey(tcell.KeyRune, 'q', 0)
	if err := <-ended; err != nil {
		b.Fatal(err)
	}
	return answers
}
