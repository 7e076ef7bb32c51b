package debugger_test

import (
	"strings"
	"testing"

	"github.com/oztools/oztools/runtime/debugger"
)

const calls = `declare
fun {Inc X}
   X+1 %@inc
end
fun {Last X}
   {Wait X} %@last1
   {Inc X} %@last2
end
fun {Sum N}
   if N == 0 then 0 else N+{Sum N-1} end %@sum
end
proc {Down N}
   if N > 0 then %@down1
      {Down N-1} %@down2
   end
end
fun lazy {Lazy N}
   {Wait N} %@lazy1
   N+1 %@lazy2
end
class Base meth init
   skip %@init
end end
class Derived from Base meth init
   Base,init %@super
   skip %@derived
end end
proc {Throw}
   raise oops end %@throw
end
proc {Nothing}
   skip %@nothing
end
`

func TestStepping(t *testing.T) {
	for name, c := range map[string]struct{ code, motions, want string }{
		"over":              {"{Wait {Last 1}} %@a", "over", "z"},
		"in and back":       {"{Wait {Inc 1}} %@a", "in over over", "inc a z"},
		"in a last call":    {"{Wait {Last 1}} %@a", "in in in in in", "last1 last2 inc a z"},
		"over last call":    {"{Wait {Last 1}} %@a", "in over over", "last1 last2 a"},
		"out":               {"{Wait {Last 1}} %@a", "in out over", "last1 a z"},
		"over recursion":    {"{Wait {Sum 500}} %@a", "in over over over", "sum sum a z"},
		"in self call":      {"{Down 1} %@a", "in in in in", "down1 down2 down1 z"},
		"over self call":    {"{Down 9} %@a", "in over over", "down1 down2 z"},
		"out of self":       {"{Down 9} %@a", "in out", "down1 z"},
		"in lazy":           {"{Wait {Lazy 1}} %@a", "in over over", "lazy1 lazy2 z"},
		"out of lazy":       {"{Wait {Lazy 1}} %@a", "in out", "lazy1 z"},
		"over lazy":         {"{Wait {Lazy 1}} %@a", "over", "z"},
		"methods":           {"{Wait {New Derived init}} %@a", "in in in in in", "super init derived a z"},
		"for":               {"for I in 1..2 do %@a\n{Nothing} %@b\nend", "over over over over over", "b a b a z"},
		"for with sum":      {"{Wait for I in [1] sum:S do %@a\n{S I} {Nothing} %@b\nend}", "over over in over over", "b b nothing a z"},
		"break":             {"for I in 1..9 break:B do %@a\n{B} %@b\nend", "in in", "b z"},
		"catch":             {"try {Throw} %@a\ncatch oops then\n{Nothing} %@b\nend", "in over over", "throw b z"},
		"finally":           {"try {Nothing} %@a\nfinally\n{Nothing} %@b\nend", "in over over", "nothing b z"},
		"end of an arm":     {"if {IsDet Inc} then %@a\n{Nothing} %@b\nelse {Throw} end", "over in over", "b nothing z"},
		"end of a lock":     {"lock {NewLock} then %@a\n{Nothing} %@b\nend", "over in over", "b nothing z"},
		"callbacks":         {"{Wait {FoldR [1 2] fun {$ X Y} %@a\nX+Y %@b\nend 0}}", "in over over over", "b b a z"},
		"out of ForAll":     {"{ForAll [1 2 3] proc {$ X} %@a\n{Wait X} %@b\nend}", "in over out", "b b z"},
		"over ForAll":       {"{ForAll [1 2] proc {$ X} {Wait X} end} %@a", "over", "z"},
		"blocking":          {"{Wait thread {Delay 1} 1 end} %@a", "over", "z"},
		"tail into library": {"local proc {P} {ForAll [1] proc {$ X} skip end} end in %@b\n{P} %@a\nend", "in over", "b z"},
		"lazy stream":       {"{Wait {Map {List.take for I in 1..3 yield:Y do {Y I} end 1} Inc}} %@a", "over", "z"},
		"next piece":        {"{Nothing} %@a\ndeclare Unused declare Y in\n{Wait Inc} %@b", "over over over", "b z exit"},
	} {
		for _, alone := range []bool{false, true} {
			t.Run(name, func(t *testing.T) {
				u := stoppedAt(t, calls+c.code+"\n{Show done} %@z", "a")
				var got []string
				for motion := range strings.FieldsSeq(c.motions) {
					if got = append(got, u.resume(debugger.Resumption{Motion: debugger.Motion(motion), Alone: alone}).where()); u.exit != nil {
						break
					}
				}
				u.same(strings.Join(got, " "), c.want)
			})
		}
	}
}

func TestEntry(t *testing.T) {
	for _, source := range []string{
		"declare X\ndeclare Y in\n{Show 1} %@first",
		"functor\nimport System\ndefine\n   {System.show 1} %@first\nend",
	} {
		u := launch(t, source)
		u.move(debugger.StepToEntry).isAt("first")
		u.same(u.stop.Reason, debugger.AtEntry)
		u.same(len(u.frames()), 1)
		u.same(u.trail(debugger.StepOver), "")
	}
}

func TestStacksShowOnlyWhatWasWritten(t *testing.T) {
	for _, c := range []struct{ code, mark, want string }{
		{"{Wait {Last 1}}", "inc", "[Inc (last calls) top level]"},
		{"{Wait {Lazy 1}}", "lazy1", "[Lazy (needed here)]"},
		{"{Wait {New Derived init}}", "init", "[Base,init Derived,init top level]"},
		{"thread for I in 1..1 do {Nothing} end end", "nothing", "[Nothing thread (created here)]"},
		{"{Wait {Map [1] Inc}}", "inc", "[Inc top level]"},
	} {
		u := stoppedAt(t, calls+c.code, c.mark)
		u.same(u.frameNames(), c.want)
	}
}

func TestStepTargets(t *testing.T) {
	for i, want := range []string{"inc", "b", "last1"} {
		u := stoppedAt(t, calls+"{Wait {Inc 1}+thread %@a\n{Sum 1} %@b\nend+{Last 1}}", "a")
		targets := must(u.StepTargets(u.frames()[0].ID))
		u.mentions(targets[i].Label, []string{"{Inc 1}", "the new thread Sum", "{Last 1}"}[i])
		u.resume(debugger.Resumption{Motion: debugger.StepIn, Target: targets[i].ID}).isAt(want)
	}
}

const twoThreads = `declare X
proc {Other}
   {Show other} %@other
   X = 1 %@bind
end
thread {Other} end
{Show first} %@a
{Wait X} %@b
{Show last} %@c
`

func TestOneThreadAlone(t *testing.T) {
	u := stoppedAt(t, twoThreads, "a")
	other := u.thread("Other").ID
	u.resume(debugger.Resumption{Motion: debugger.StepIn, Thread: other, Alone: true}).isAt("other")
	u.resume(debugger.Resumption{Motion: debugger.StepOver, Alone: true}).isAt("bind")
	u.same(u.output[debugger.Stdout], "other\n")
	u.resume(debugger.Resumption{Motion: debugger.Continue, Thread: 1, Alone: true}).isAt("b")
	u.same(u.stop.Description, "main has blocked")
	u.mentions(u.Resume(debugger.Resumption{Motion: debugger.Continue, Thread: 1, Alone: true}), "blocked")
	u.resume(debugger.Resumption{Motion: debugger.StepOver, Thread: other, Alone: true})
	u.same(u.stop.Description, "Other#2 has ended")
	u.finishes(0, "other\nfirst\nlast\n")
}

func TestAFrozenThread(t *testing.T) {
	u := stoppedAt(t, twoThreads, "b")
	other := u.thread("Other").ID
	u.ok(u.Freeze(other, true))
	u.mentions(u.thread("Other").Label, "(frozen)")
	u.mentions(u.Resume(debugger.Resumption{Motion: debugger.StepIn, Thread: other}), "frozen")
	u.move(debugger.StepOver).isAt("b")
	u.mentions(u.stop.Description, "only a frozen thread")
	u.ok(u.Freeze(other, false))
	u.move(debugger.StepOver).isAt("c")
	u.finishes(0, "first\nother\nlast\n")
}

func TestAStepThatCanNeverFinish(t *testing.T) {
	u := stoppedAt(t, "declare X\n{Wait X} %@a\n{Show no}", "a")
	u.ok(u.SetFilters(debugger.Filters{}))
	u.move(debugger.StepOver).isAt("a")
	u.mentions(u.stop.Description, "the step cannot finish: main waits for X")
	u.finishes(3, "")
}
