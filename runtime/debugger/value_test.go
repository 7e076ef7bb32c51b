package debugger_test

import (
	"testing"

	"github.com/oztools/oztools/runtime/debugger"
)

const scopes = `declare
G = 1
class Counter
   attr n:7 feat tag:t
   meth init skip end
   meth add(By)
      n := @n+By %@method
      {Show @n}
   end
end
declare
fun {Adder A}
   fun {$ X}
      Dead = [X] in
      {Wait Dead}
      local X = 9 in
         {System.gcDo}
         for I in [3] do
            {Wait I} %@inner
         end
         X+A
      end
   end
end
{Wait {{Adder 5} 2}}
{{New Counter init} add(1)}`

func TestScopes(t *testing.T) {
	u := stoppedAt(t, scopes, "inner")
	u.same(u.children(u.scope("Locals")), "Dead=[2]; X=9; I=3")
	u.same(u.children(u.scope("Captured")), "A=5")
	u.mentions(u.children(u.scope("Globals")), "G=1; Counter=")
	u.same(u.watch("X+A+G+I"), "18")

	u = stoppedAt(t, "declare fun lazy {From N}\nN|{From N+1} %@a\nend {Wait {From 1}}", "a")
	u.same(u.children(u.scope("Locals")), "N=1")

	u = stoppedAt(t, scopes, "method")
	u.same(u.children(u.scope("Object")), "@n=7; tag=t")
	u.mentions(u.children(u.scope("Locals")), "By=1")
	u.same(u.watch("@n+By#self.tag"), "8#t")
	u.same(must(u.Set(debugger.Child{Ref: u.scope("Object"), Name: "@n"}, "@n*2")).Value, "14")
	u.console("{self add(10)}")
	u.finishes(0, "24\n25\n")
}

func TestGlobals(t *testing.T) {
	u := stoppedAt(t, "functor define\nK = 3\nproc {P}\nskip %@a\nend\nthread {P} end\nend", "a")
	u.mentions(u.children(u.scope("Globals")), "K=3")

	u = stoppedAt(t, "declare K = 1 proc {P}\nskip %@a\nend\ndeclare K = 2 {P}", "a")
	u.same(u.watch("K"), "1")
}

const values = `declare
Huge = {List.number 1 200000 1}
Cyclic = &a|&b|Cyclic
Tail Open = 1|2|Tail
Knot = k(me:Knot n:1)
Wide = {List.toTuple w Huge}
D = {NewDictionary} for I in 1..500 do D.I := I*I end
A = {NewArray 5 1004 0}
C = {NewCell 1}
L = {NewLock}
fun lazy {Later} {Show computed} 1 end
Lazy = {Later}
proc {Spin} {Spin} end
proc {Waiter} {Wait Tail} end
thread {Waiter} end {Delay 1}
{Show start} %@a
Tail = nil
{Show @C#A.5#D.1#{IsNeeded Lazy}}`

const untouched = "start\n1#0#1#false\n"

func TestPaging(t *testing.T) {
	u := stoppedAt(t, values, "a")
	for _, c := range []struct {
		name         string
		start, count int
		want         string
	}{
		{"Huge", 199998, 5, "199999=199999; 200000=200000"},
		{"Open", 0, 0, "1=1; 2=2; tail=_"},
		{"Cyclic", 0, 2, "1=97; 2=98"},
		{"Wide", 150000, 1, "150001=150001"},
		{"D", 9, 2, "10=100; 11=121"},
		{"A", 999, 9, "1004=0"},
		{"A", 1 << 62, 1 << 62, ""},
		{"C", -1, -1, "@=1"},
		{"Tail", 0, 0, "waited for by=Waiter#2; could be bound by=main"},
	} {
		u.same(u.page(debugger.Page{Ref: must(u.evaluate(c.name, false)).Ref, Start: c.start, Count: c.count}), c.want)
	}
	u.same(must(u.evaluate("Cyclic", false)).Indexed, 2)
	for _, name := range []string{"Open", "Knot", "D", "A", "C"} {
		child := must(u.Variables(debugger.Page{Ref: must(u.evaluate(name, false)).Ref, Count: 1}))[0]
		u.same(u.watch(child.Expression), child.Value)
	}
	u.same(must(u.evaluate("Lazy", false)).Type, "lazy")
	u.mentions(u.children(must(u.evaluate("Lazy", false)).Ref), "when it is needed")
	u.finishes(0, untouched)
}

func TestWatchesLeaveNoTrace(t *testing.T) {
	u := stoppedAt(t, values, "a")
	held := must(u.evaluate("Open", false)).Ref
	for text, want := range map[string]string{
		"Lazy+1":                               "would block",
		"Tail.1":                               "would block",
		"local X in {Spin} X end":              "cut off",
		"1 div 0":                              "zero",
		"lock L then Tail+1 end":               "would block",
		"thread 1+1 end+1":                     "3",
		"thread Tail.1 end":                    "_",
		"local X in thread {Spin} end X end":   "_",
		"{Show x}":                             "only the console",
		"Nope":                                 "Nope",
		"1 +":                                  "error",
		"":                                     "error",
		"@n":                                   "error",
		"self":                                 "error",
		"declare X":                            "error",
		"local X = [1] in {System.gcDo} X end": "[1]",
		"local fun {F} try {Spin} 1 catch _ then {F} end end in {F} end": "cut off",
	} {
		u.mentions(u.watch(text), want)
		u.same(must(u.Threads(debugger.ThreadQuery{})).Total, 2)
	}
	u.same(u.watch("lock L then 1 end"), "1")
	u.same(u.children(held), "1=1; 2=2; tail=_")
	u.finishes(0, untouched)
	u.same(must(u.Status()).Findings, "[]")
}

func TestTheConsoleAndSet(t *testing.T) {
	u := stoppedAt(t, values, "a")
	u.same(u.console("Lazy+1"), "2")
	frame := u.frames()[0].ID
	set := func(child debugger.Child, value string) error {
		_, err := u.Set(child, value)
		return err
	}
	u.ok(set(debugger.Child{Ref: u.scope("Locals"), Name: "C"}, "2"))
	u.ok(set(debugger.Child{Frame: frame, Name: "@C"}, "@C+1"))
	u.ok(set(debugger.Child{Ref: must(u.evaluate("A", false)).Ref, Name: "5"}, "a"))
	u.ok(set(debugger.Child{Frame: frame, Name: "D.1"}, "d"))
	u.ok(set(debugger.Child{Ref: must(u.evaluate("Open", false)).Ref, Name: "tail"}, "nil"))
	u.mentions(set(debugger.Child{Frame: frame, Name: "Open"}, "1"), "already bound")
	u.mentions(set(debugger.Child{Ref: u.scope("Locals"), Name: "Nope"}, "1"), "no value named")
	u.same(u.watch("Open"), "[1 2]")
	u.finishes(0, "computed\nstart\n3#a#d#true\n")
}

func TestCompletions(t *testing.T) {
	u := stoppedAt(t, scopes, "method")
	for text, want := range map[string]string{
		"1+By": "{By variable 2}", "Coun": "Counter", "@": "[{n field 0}]", "self.t": "[{tag field 1}]", "{List.fol": "foldL", "Nope.": "[]", ".": "[]",
	} {
		u.mentions(must(u.Complete(debugger.Expression{Frame: u.frames()[0].ID, Text: text})), want)
	}
}

func TestBrowsedValuesGrow(t *testing.T) {
	u := stoppedAt(t, "declare X {Browse f(1 X)}\nX = 2 %@a\n{Wait X}", "a")
	before := must(u.Browsed())[0]
	u.move(debugger.StepOver)
	after := must(u.Browsed())[0]
	u.same([]any{before.Value, before.Complete, after.Value, after.Complete, after.Children[1].Value}, "[f(1 _) false f(1 2) true 2]")
}
