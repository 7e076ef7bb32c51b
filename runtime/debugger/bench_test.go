package debugger_test

import (
	"testing"
	"time"

	"github.com/oztools/oztools/runtime/debugger"
	"github.com/oztools/oztools/runtime/internal/oztest"
)

const crowd = `declare Go
proc {Spin N}
   {Wait N} %@a
   if N >= 0 then {Spin N+1} else Go = unit end
end
for I in 1..100000 do thread {Wait Go} end end
{Delay 200}
{Spin 0}`

func BenchmarkWith100000Threads(b *testing.B) {
	for name, request := range map[string]func(*user){
		"pause": func(u *user) {
			u.ok(u.Resume(debugger.Resumption{Motion: debugger.Continue}))
			u.ok(u.Pause(0))
			u.wait()
		},
		"threads": func(u *user) { u.same(must(u.Threads(debugger.ThreadQuery{})).Total, 100001) },
		"step":    func(u *user) { u.move(debugger.StepIn) },
		"scopes":  func(u *user) { u.children(u.scope("Globals")) },
	} {
		b.Run(name, func(b *testing.B) {
			u := stoppedAt(b, crowd, "a")
			for b.Loop() {
				request(u)
			}
		})
	}
}

// BenchmarkBreakpointsThatAreNotHit runs one program plainly, and with a breakpoint inside its hot procedure.
func BenchmarkBreakpointsThatAreNotHit(b *testing.B) {
	const source = `declare fun {Fib N}
   if N < 0 then
      raise negative end %@never
   elseif N < 2 then N else {Fib N-1}+{Fib N-2} end
end {Show {Fib 32}}`
	b.Run("plain", func(b *testing.B) {
		for b.Loop() {
			oztest.Setting{Workers: 1}.Run(b, source).Expect(b, "2178309\n")
		}
	})
	b.Run("debugged", func(b *testing.B) {
		for b.Loop() {
			u := launch(b, source)
			u.breakAt("never")
			u.finishes(0, "2178309\n")
		}
	})
}

// BenchmarkStepBack steps back through what 10 s of running have left, with some 10 MB alive.
// Slowest-ms is the longest of those steps.
func BenchmarkStepBack(b *testing.B) {
	u := launch(b, `declare
Kept = {NewArray 0 999 nil}
fun {Fib N} if N < 2 then N else {Fib N-1} + {Fib N-2} end end
proc {Work I}
   Xs = {List.number 1 600 1} in %@work
   Kept.(I mod 1000) := {Map Xs fun {$ X} X * I end}
   {Wait thread {Fib 15} end}
   {Work I+1}
end
{Work 0}`)
	u.ok(u.Resume(debugger.Resumption{Motion: debugger.Continue}))
	time.Sleep(10 * time.Second)
	u.breakAt("work")
	u.wait().breakAt()
	var slowest time.Duration
	for b.Loop() {
		start := time.Now()
		u.same(u.move(debugger.StepBack).stop.Reason, debugger.AtStep)
		slowest = max(slowest, time.Since(start))
	}
	b.ReportMetric(slowest.Seconds()*1000, "slowest-ms")
}
