package debugger_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/oztools/oztools/runtime/debugger"
	"github.com/oztools/oztools/runtime/internal/run"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// state describes every thread, with its frames and their variables.
func (u *user) state() string {
	var text strings.Builder
	for _, t := range must(u.Threads(debugger.ThreadQuery{Order: debugger.ByID})).Threads {
		fmt.Fprintln(&text, t.Label)
		for _, f := range must(u.Stack(t.ID, 0, 8)).Frames {
			fmt.Fprintln(&text, " ", f.Name, f.Place.Line, f.Place.Column)
			for _, scope := range must(u.Scopes(f.ID)) {
				if scope.Name != "Globals" || t.ID == u.stop.Thread {
					fmt.Fprintln(&text, "   ", scope.Name, u.children(scope.Ref))
				}
			}
		}
	}
	return fmt.Sprint("in thread ", u.stop.Thread, "\n", text.String())
}

func (u *user) origin(name string) *user {
	u.Helper()
	u.ok(u.GoToOrigin(debugger.Child{Frame: u.frames()[0].ID, Name: name}))
	return u.wait()
}

const busyProgram = `declare
C = {NewCell 0}  D = {NewDictionary}  L = {NewLock}  Big = {NewArray 1 20000 0}
S  P = {NewPort S}
fun lazy {From N} N|{From N+1} end
fun {Sum Xs N} if N == 0 then 0 else Xs.1 + {Sum Xs.2 N-1} end end
proc {Churn N} if N > 0 then _ = {List.number 1 500 1} {Churn N-1} end end
class Counter
   attr n: 0
   meth init skip end
   meth add(K) n := @n + K end
end
O = {New Counter init}
proc {Work Id}
   Co = {Coroutine.new proc {$} for K in 1..99 do D.co := K {Coroutine.detach} end end} in
   for I in 1..12 do
      X Y in
      thread {Delay I mod 3} X = I * Id end
      lock L then C := @C + X end
      D.(Id) := {OS.rand} mod 1000
      Big.I := {NewName}#Id
      {Churn 60} %@churn
      try
         if I mod 2 == 0 then raise odd(I) end end
         Y = {Sum {From I} 3}
      catch odd(K) then Y = K end
      {O add(Y)}
      {Coroutine.call Co}
      {Send P Id#Y}
      {Show Id#@C#D.Id}
   end
end
thread for M in S do {Churn M.2} end end
Done = {Map [1 2] fun {$ Id} thread {Work Id} unit end end}
{Work 3}
{ForAll Done Wait}
{Show @C}
`

// recorded runs a program on several workers, and opens its recording.
func recorded(t testing.TB, source string) *user {
	t.Helper()
	dir := t.TempDir()
	path, file, loader := write(t, filepath.Join(dir, "main.oz"), source), must(os.Create(filepath.Join(dir, "run.ozrec"))), run.NewLoader()
	script := must(loader.CompileFile(path))
	r := run.New(loader, run.Options{Options: vm.Options{Workers: 4}, Record: file})
	r.Start(script, run.Mode{})
	must(r.Wait(t.Context()))
	if err := file.Close(); err != nil {
		t.Fatal(err)
	}
	return newUser(t, must(debugger.Launch(debugger.Config{Recording: file.Name()})), path)
}

func TestStepsBackRestoreStacksAndValues(t *testing.T) {
	t.Parallel()
	for seed := range uint64(8) {
		kind := []string{"default", "alone", "seeded", "recorded"}[seed%4]
		t.Run(fmt.Sprint(kind, seed), func(t *testing.T) {
			t.Parallel()
			var u *user
			switch kind {
			case "seeded":
				u = launchWith(t, busyProgram, debugger.Config{Seed: &seed})
			case "recorded":
				u = recorded(t, busyProgram)
			default:
				u = launch(t, busyProgram)
			}
			u.goesThereAndBack(rand.New(rand.NewPCG(seed, 1)), kind == "alone")
		})
	}
}

func (u *user) goesThereAndBack(random *rand.Rand, alone bool) {
	must(u.SetLineBreakpoints(u.path, []debugger.BreakpointSpec{{Line: lineOf(u.path, "churn"), Hits: fmt.Sprint(1 + random.IntN(12))}}))
	u.move(debugger.Continue).breakAt()
	var states []string
	for range 10 + random.IntN(30) {
		if states = append(states, u.state()); random.IntN(3) == 0 {
			u.watch("{Length {MakeList 20000}}") // looking must not matter
		}
		motion := []debugger.Motion{debugger.StepIn, debugger.StepOver, debugger.StepOver}[random.IntN(3)]
		u.resume(debugger.Resumption{Motion: motion, Alone: alone})
	}
	for n, want := range slices.Backward(states) {
		if got := u.move(debugger.StepBack).state(); got != want {
			u.Fatalf("back at step %d (%+v):\n%s\nwant\n%s", n, u.stop, got, want)
		}
	}
	if u.move(debugger.Continue).isAt("exit").same(*u.exit, debugger.Exit{}); !alone {
		u.same(strings.Count(u.output[debugger.Stdout], "\n"), 37)
		u.same(u.output[debugger.Log], "")
	}
}

func TestARecordingIsSearchedButNotChanged(t *testing.T) {
	t.Parallel()
	u := recorded(t, "declare _ = {OS.system \"exit 0\"}\n"+loopProgram)
	u.breakAt("last")
	u.move(debugger.Continue).origin("C").isAt("add").same(u.watch("I"), 9)
	u.mentions(u.console("C := 0 skip"), "cannot be changed")
	u.mentions(u.move(debugger.ReverseContinue).stop.Description, "start of the program")
	u.breakAt()
	u.finishes(0, loopOutput+"total(45)\n")
}

const loopProgram = `declare
C = {NewCell 0}                      %@first
fun {Fib N} if N < 2 then N else {Fib N-1} + {Fib N-2} end end
proc {Round I}
   F in
   {Show I}                          %@show
   F = {Fib 24}                      %@fib
   C := @C + I                       %@add
   {Delay 1}                         %@delay
end
for I in 1..9 do {Round I} end       %@loop
{Show total(@C)}                     %@last
`

const loopOutput = "1\n2\n3\n4\n5\n6\n7\n8\n9\n"

func TestStepBackFindsWhatWasRunThrough(t *testing.T) {
	t.Parallel()
	stepped := stoppedAt(t, loopProgram, "show")
	var states []string
	for _, mark := range []string{"fib", "add", "delay"} {
		states = append(states, stepped.state())
		stepped.move(debugger.StepOver).isAt(mark)
	}
	u := stoppedAt(t, loopProgram, "delay")
	for _, want := range slices.Backward(states) {
		u.same(u.move(debugger.StepBack).state(), want)
	}
	u.move(debugger.StepBack).isAt("loop")
	for u.stop.Reason == debugger.AtStep {
		u.move(debugger.StepBack)
	}
	u.mentions(u.stop.Description, "start of the program")
	u.finishes(0, loopOutput+"total(45)\n")
}

func TestReverseContinue(t *testing.T) {
	t.Parallel()
	u := stoppedAt(t, loopProgram, "last")
	must(u.SetLineBreakpoints(u.path, []debugger.BreakpointSpec{{Line: lineOf(u.path, "add"), Condition: "I mod 3 == 1"}}))
	for _, want := range []string{"7#21", "4#6", "1#0"} {
		u.same(u.move(debugger.ReverseContinue).isAt("add").watch("I#@C"), want)
	}
	u.same(u.move(debugger.Continue).watch("I"), 4)
	u.breakAt()
	target := must(u.DataTarget(debugger.Child{Frame: u.frames()[0].ID, Name: "C"}))
	must(u.SetDataBreakpoints([]debugger.BreakpointSpec{{Data: target.ID}}))
	u.same(u.move(debugger.ReverseContinue).isAt("add").watch("I"), 3)
	u.same(u.stop.Reason, debugger.AtDataBreakpoint)
	must(u.SetDataBreakpoints(nil))
	u.same(u.move(debugger.ReverseContinue).stop.Reason, debugger.AtEntry)
	u.finishes(0, loopOutput+"total(45)\n")
}

func TestStepBackFromAnExceptionAndOutOfAThread(t *testing.T) {
	t.Parallel()
	u := launch(t, `declare
X = {NewCell 1}
thread                %@spawn
   X := 0             %@zero
   {Show 1 div @X}    %@divide
end
`)
	u.move(debugger.Continue).isAt("divide")
	for _, mark := range []string{"divide", "zero", "spawn"} {
		u.move(debugger.StepBack).isAt(mark)
	}
	u.same(u.move(debugger.Continue).stop.Reason, debugger.AtException)
	u.finishes(1, "")
	u.same(len(must(u.Status()).Findings), 1)
}

func TestGoToOrigin(t *testing.T) {
	t.Parallel()
	const source = `declare
proc {Spin N} if N > 0 then {Spin N-1} end end
Far
C = {NewCell 0}
A = {NewArray 1 2 0}
Still = {NewCell 0}
fun {Adder N}
   K in
   thread K = N * 2 end                   %@captured
   {Wait K}
   fun {$ Param}
      Sum = K + Param                     %@sum
      Late Never in
      thread {Spin 500000} Late = 7 end  %@late
      {Wait Late}
      Sum + Late + Far                    %@here
   end
end
thread {Spin 100000} Far = 1 end          %@far
C := 1                                    %@older
A.1 := 5                                  %@item
C := 2                                    %@newer
A.2 := 6
declare
F = {Adder 1}
_ = {Adder 2}
{Show {F 10}}
`
	for name, mark := range map[string]string{"Late": "late", "Sum": "sum", "Far": "far", "K": "captured", "Param": "sum", "C": "newer", "A.1": "item"} {
		u := stoppedAt(t, source, "here")
		u.origin(name).isAt(mark).mentions(u.stop.Description, name)
		switch name {
		case "K":
			u.same(u.watch("N"), 1)
		case "C":
			u.origin(name).isAt("older")
		}
		u.finishes(0, "20\n")
	}
	u := stoppedAt(t, source, "here")
	u.mentions(u.GoToOrigin(debugger.Child{Frame: u.frames()[0].ID, Name: "Never"}), "not bound yet")
	u.origin("Still").isAt("here").mentions(u.stop.Description, "has not been written")
	u.finishes(0, "20\n")
}

func TestAChangeInThePastStartsANewFuture(t *testing.T) {
	t.Parallel()
	u := stoppedAt(t, loopProgram, "last")
	u.breakAt("show")
	u.move(debugger.ReverseContinue).isAt("show")
	u.breakAt()
	u.console("C := 100")
	u.move(debugger.StepOver).mentions(u.output[debugger.Log], "new future")
	u.same(u.move(debugger.StepBack).watch("@C"), 100)
	u.finishes(0, loopOutput+"9\ntotal(109)\n")

	u = stoppedAt(t, loopProgram, "fib")
	u.console("C := 100")
	u.move(debugger.StepBack).isAt("show").mentions(u.output[debugger.Log], "undone")
	u.finishes(0, loopOutput+"total(45)\n")
}

func TestGoingBackRepeatsNoEffect(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	u := launchWith(t, `declare
F = {New Open.file init(name: 'log.txt' flags: [write create append])}
{OS.srand 0}
R = {OS.rand}
{F write(vs: "once")}
{F close}
{Show done}     %@end
`, debugger.Config{Dir: dir})
	u.breakAt("end")
	first := u.move(debugger.Continue).watch("R")
	u.move(debugger.ReverseContinue)
	u.same(u.move(debugger.Continue).isAt("end").watch("R"), first)
	u.finishes(0, "done\n")
	u.same(string(must(os.ReadFile(filepath.Join(dir, "log.txt")))), "once")
}

func TestHistoryStartsAfterWhatCannotBeRepeated(t *testing.T) {
	t.Parallel()
	u := stoppedAt(t, "declare\n_ = {OS.system \"echo child\"}\n{Show a}\n{Show b} %@end\n", "end")
	u.move(debugger.ReverseContinue).mentions(u.stop.Description, "waited for a process")
	u.move(debugger.Continue).isAt("exit")
	u.same(strings.Fields(u.output[debugger.Stdout]), "[child a b]")
}

func TestOnlyARepeatableSessionGoesBack(t *testing.T) {
	t.Parallel()
	u := launchWith(t, loopProgram, debugger.Config{Workers: 2})
	u.move(debugger.StepToEntry)
	u.mentions(u.Resume(debugger.Resumption{Motion: debugger.ReverseContinue}), "one worker")
}

func TestStepBackFromAHang(t *testing.T) {
	t.Parallel()
	u := launch(t, "declare X Y\n{Show first} %@first\nX = Y + 1 %@wait\n")
	u.same(u.move(debugger.Continue).isAt("wait").stop.Reason, debugger.AtHang)
	u.move(debugger.StepBack).isAt("wait")
	u.move(debugger.StepBack).isAt("first")
	u.same(u.move(debugger.Continue).stop.Reason, debugger.AtHang)
	u.finishes(3, "first\n")
}

func TestHistoryIsBounded(t *testing.T) {
	t.Parallel()
	// Each change keeps a copy of the 32 MB array.
	u := stoppedAt(t, "declare A = {NewArray 1 4000000 0}\nproc {Loop I}\n{Loop I+1} %@loop\nend {Loop 1}", "loop")
	u.breakAt("loop")
	for range 6 {
		u.console("A.I := I skip")
		u.move(debugger.Continue)
	}
	u.same(u.move(debugger.ReverseContinue).watch("I#A.6"), "6#6")
	u.move(debugger.Continue)
	for range 4 {
		u.console("A.I := I skip")
		u.move(debugger.Continue)
	}
	u.breakAt()
	u.mentions(u.move(debugger.ReverseContinue).stop.Description, "dropped to save memory")
}
