package debugger_test

import (
	"os"
	"strings"
	"testing"

	"github.com/oztools/oztools/runtime/debugger"
)

func TestWhatOnlyTheDebuggerKeepsIsNoLimit(t *testing.T) {
	const program = `declare
proc {Serve}
   Stream Port = {NewPort Stream} in
   thread for Reply#_ in Stream do Reply = unit end end
   for _ in 1..1000 do {Wait {Send Port $#{MakeTuple load 4000}}} end
   {Show served} {Wait Port}
end
{Serve}`
	launchWith(t, program, debugger.Config{MaxHeap: 8 << 20}).finishes(0, "served\n")
}

func TestOnlyADebuggerThatCanStopKeepsNames(t *testing.T) {
	const program = `declare Go = {NewCell false}
proc {Serve}
   Gone = {List.number 1 3 1} in
   {Show ready}
   for until:@Go do {Delay 1} end
   {Wait Gone} {System.gcDo} {Show collected}
   for while:@Go do {Delay 1} end
end
{Serve}`
	for filters, want := range map[debugger.Filters]string{{}: "Gone=(collected", {Uncaught: true}: "Gone=[1 2 3]"} {
		t.Run(want, func(t *testing.T) {
			_, path := published(t, program)
			u := newUser(t, must(debugger.Attach(os.Getpid())), path)
			u.ok(u.SetFilters(filters))
			u.ok(u.Pause(0))
			u.wait().console("Go := true")
			u.ok(u.Resume(debugger.Resumption{Motion: debugger.Continue}))
			for event := range u.Events() {
				if event.Output != nil && strings.Contains(event.Output.Text, "collected") {
					break
				}
			}
			u.ok(u.Pause(0))
			u.mentions(u.wait().children(u.scope("Locals")), want)
		})
	}
}
