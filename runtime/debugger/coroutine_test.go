package debugger_test

import (
	"slices"
	"testing"

	"github.com/oztools/oztools/runtime/debugger"
)

const walker = `declare
proc {Pause Depth}
   {Coroutine.detach} %@detach
   {Show Depth} %@woken
end
proc {Walk}
   Seen = [a b]
in
   {Pause 7} %@pause
   {Show Seen} %@walked
end
proc {Drive C}
   {Coroutine.call C} %@call
   {Show driven} %@driven
end
C = {Coroutine.new Walk}
{Drive C} %@drive
{Show done} %@done
`

func TestStackShowsTheOperatingChain(t *testing.T) {
	u := stoppedAt(t, walker, "woken")
	u.same(u.frameNames(), []string{"Pause", "Walk", "(attached coroutine Walk)", "Drive", "top level"})
	caller := u.frames()[3]
	u.same(markAt(caller.Place.File, caller.Place.Line), "call")
	u.same(must(u.Evaluate(debugger.Expression{Frame: caller.ID, Text: "C"})).Value, "<Coroutine Walk, attached>")
	u.finishes(0, "7\n[a b]\ndriven\ndone\n")
}

func TestDetachedStackIsInspected(t *testing.T) {
	u := stoppedAt(t, walker, "call")
	u.console("{System.gcDo}")
	c := must(u.evaluate("C", false))
	u.same(u.children(c.Ref), "state=detached; #0 Pause=main.oz:3; #1 Walk=main.oz:9")
	frames := must(u.Variables(debugger.Page{Ref: c.Ref}))
	u.same(u.children(frames[1].Ref), "Depth=7")
	u.mentions(u.children(frames[2].Ref), "Seen=[a b]")
}

func TestStepsFollowASwitch(t *testing.T) {
	u := stoppedAt(t, walker, "call")
	u.same(u.trail(debugger.StepIn), "woken walked driven done")
	u = stoppedAt(t, walker, "call")
	u.same(u.trail(debugger.StepOver), "driven done")
	stoppedAt(t, walker, "detach").move(debugger.StepOver).isAt("drive")
	stoppedAt(t, walker, "walked").move(debugger.StepOut).isAt("driven")
}

func TestStepOverFollowsAResume(t *testing.T) {
	u := stoppedAt(t, `declare
proc {Deep N} if N > 0 then {Deep N-1} {Wait N} else
   {Coroutine.detach}
   {Show deep} %@deep
   {Coroutine.detach} %@back
end end
{Coroutine.system proc {$}
   B = {Coroutine.new proc {$} {Deep 20} end}
   A = {Coroutine.new proc {$} {Coroutine.detach}
      {Coroutine.resume B} %@resume
   end}
in
   {Coroutine.resume A}
   {Show main} %@main
end}
`, "resume")
	u.move(debugger.StepOver).isAt("deep")
	u.mentions(u.frameNames(), "(resumed coroutine) $ (system) top level")
	u.move(debugger.StepOver).isAt("back")
	u.move(debugger.StepOver).isAt("main")
}

func TestCatchInTheCallerIsForeseen(t *testing.T) {
	u := launch(t, `declare
proc {Fail} raise oops end end %@raise
try _ = {Coroutine.new Fail} catch oops then {Show caught} end
_ = {Coroutine.new Fail}
`)
	u.ok(u.SetFilters(debugger.Filters{Uncaught: true}))
	u.move(debugger.Continue).isAt("raise")
	u.same(u.output[debugger.Stdout], "caught\n")
}

func TestEvaluationIsDroppedInsideACoroutine(t *testing.T) {
	u := stoppedAt(t, walker, "call")
	u.mentions(u.watch("{Coroutine.new proc {$} try {Wait _} finally {Wait _} end end}"), "error")
	u.console("{System.gcDo}")
	u.finishes(0, "7\n[a b]\ndriven\ndone\n")
}

func TestStepsBackAcrossSwitches(t *testing.T) {
	u := stoppedAt(t, `declare
proc {Churn N} if N > 0 then _ = {List.number 1 500 1} {Churn N-1} end end
fun {Deep N} if N == 0 then {Coroutine.yield [deep]} else [{Deep N-1}] end end
{Coroutine.system proc {$}
   Old = {Coroutine.create fun {$ _} {Deep 200} end}
   B = {Coroutine.new proc {$} {Coroutine.detach}
      for I in 1..3 do
         _ = {Coroutine.new proc {$} {Churn 400} {Coroutine.detach} end}
         {Show I} %@turn
         {Coroutine.resume A}
      end
   end}
   A = {Coroutine.new proc {$} {Coroutine.detach}
      for _ in 1..2 do
         {Wait {Coroutine.activate Old unit}}
         {System.gcDo}
         {Coroutine.resume B}
      end
   end}
in
   {Coroutine.resume B} %@start
   {Show {Map [Old A B] Coroutine.state}} %@end
end}
`, "start")
	var states []string
	for u.where() != "end" {
		states = append(states, u.state())
		u.move(debugger.StepOver)
	}
	const output = "1\n2\n3\n[terminated terminated detached]\n"
	// A step back stays at the depth where it began, so it can pass over some of the stops.
	for u.where() != "start" {
		if state := u.move(debugger.StepBack).state(); !slices.Contains(states, state) {
			t.Fatalf("the program was never in this state:\n%s", state)
		}
	}
	u.breakAt("end")
	u.move(debugger.Continue).breakAt("turn")
	for _, want := range []string{"3", "2", "1"} {
		u.move(debugger.ReverseContinue).isAt("turn").same(u.watch("I"), want)
	}
	u.same(u.watch("A"), "<Coroutine, detached>")
	u.breakAt()
	u.finishes(0, output)
}
