package debugger_test

import (
	"testing"

	"github.com/oztools/oztools/runtime/debugger"
)

const searcher = `declare Outer
proc {Script R}
   X = {FD.int 1#9}
in
   X >: 6 %@narrow
   choice %@choose
      X = 7 %@first
   [] X = 8 %@second
   end
   R = X %@result
end
S = {Space.new proc {$ R}
   Outer = inside
   R = done %@speculates
end}
{Wait {Space.askVerbose S}}
{Show {SearchAll Script}} %@search
{Space.kill S}
`

func TestBreakpointsWorkInsideSpaces(t *testing.T) {
	u := stoppedAt(t, searcher, "result")
	u.same(u.watch("X"), "7")
	u.mentions(must(u.Threads(debugger.ThreadQuery{})).Threads[0].Label, "(in space ")
	u.breakAt("result")
	u.move(debugger.Continue).isAt("result")
	u.same(u.watch("X"), "8")
	u.move(debugger.ReverseContinue).isAt("result")
	u.same(u.watch("X"), "7")
	u.move(debugger.StepBack).isAt("first")
	u.same(u.watch("X"), "_{7#9}")
	u.breakAt()
	u.finishes(0, "[7 8]\n")
}

func TestVariableShowsItsDomain(t *testing.T) {
	u := stoppedAt(t, searcher, "narrow")
	u.mentions(u.children(u.scope("Locals")), "X=_{1#9}")
	u.move(debugger.StepOver).isAt("choose")
	u.same(u.watch("X"), "_{7#9}")
	u.same(u.watch("{FD.reflect.size X}"), "3")
}

func TestStepGoesThroughAChoice(t *testing.T) {
	stoppedAt(t, searcher, "choose").move(debugger.StepOver).isAt("first").move(debugger.StepOver).isAt("result")
}

func TestEachSideSeesItsOwnBinding(t *testing.T) {
	u := stoppedAt(t, searcher, "speculates")
	u.same(u.watch("Outer"), "inside")
	u.breakAt("search")
	u.move(debugger.Continue).isAt("search")
	u.same(u.watch("Outer"), "_")
	u.same(u.children(must(u.evaluate("S", false)).Ref), "state=suspended; root=done")
	u.same(u.console("{SearchAll Script}"), "[7 8]")
	u.mentions(u.console("{SearchAll proc {$ _} Outer = 1 end}"), "would block")
	u.same(u.watch("Outer"), "_")
}
