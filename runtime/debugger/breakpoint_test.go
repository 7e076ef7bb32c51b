package debugger_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/oztools/oztools/runtime/debugger"
)

const branches = `declare
fun {Double X} 2*X end %@double
fun {Sign N} %@head
   % a comment %@comment
   if N < 0 then %@if
      minus %@minus
   elseif N == 0 then %@elseif
      zero %@zero
   else %@else
      plus %@plus
   end
end
proc {Walk Xs}
   case Xs
   of nil then skip %@nil
   [] X|Xr then %@clause
      if X == 1 then {Show one} else
         skip %@skip
      end
      {Walk Xr}
   end
end
fun {Twice N}
   N+1|if N > 0 then
          nil %@twice
       else nil end
end
for I in ~1..1 do %@for
   {Show {Sign {Double I}}} %@body
end
{Walk [1 2]}
{Show {Twice 1}#{Twice thread 1 end}}
% the end %@end
`

func TestLineBreakpoints(t *testing.T) {
	for mark, want := range map[string]string{
		"double": "double double double", "head": "if if if", "comment": "if if if", "elseif": "elseif elseif", "else": "plus",
		"nil": "nil", "clause": "line17 line17", "skip": "skip", "for": "for", "body": "body body body", "twice": "twice twice", "end": "",
	} {
		t.Run(mark, func(t *testing.T) {
			u := launch(t, branches)
			u.same(u.breakAt(mark)[0].Verified, want != "")
			u.same(u.trail(debugger.Continue), want)
		})
	}
}

func TestConditionsHitsAndLogPoints(t *testing.T) {
	for _, c := range []struct {
		spec       debugger.BreakpointSpec
		stops, log string
	}{
		{spec: debugger.BreakpointSpec{Condition: "I mod 2 == 0"}, stops: "2 4"},
		{spec: debugger.BreakpointSpec{Condition: "{Big I}"}, stops: "4 5"},
		{spec: debugger.BreakpointSpec{Hits: "3"}, stops: "3"},
		{spec: debugger.BreakpointSpec{Hits: ">=4"}, stops: "4 5"},
		{spec: debugger.BreakpointSpec{Hits: "%2", Condition: "I > 1"}, stops: "3 5"},
		{spec: debugger.BreakpointSpec{Column: 33, Hits: "<2"}, stops: "1"},
		{spec: debugger.BreakpointSpec{Log: "I={I} {{Big I}} {", Hits: "5"}, log: "I=5 true {\n"},
		{spec: debugger.BreakpointSpec{Log: "{Nope}", Hits: "1"}, log: "Nope"},
		{spec: debugger.BreakpointSpec{Condition: "I"}, stops: "1 2 3 4 5", log: "not true or false"},
		{spec: debugger.BreakpointSpec{Condition: "I < 5 andthen false orelse I == 5 andthen Never"}, stops: "5", log: "not true or false"},
		{spec: debugger.BreakpointSpec{Condition: "1 div (I-2) == 9"}, stops: "2", log: "could not be tested"},
		{spec: debugger.BreakpointSpec{Condition: "I +"}},
		{spec: debugger.BreakpointSpec{Hits: "often"}},
	} {
		t.Run(fmt.Sprint(c.spec), func(t *testing.T) {
			u := launch(t, "declare Never fun {Big N} N > 3 end\nfor I in 1..5 do\n   {Wait I} if I > 0 then {Wait I} {Wait I} end\nend")
			c.spec.Line = 3
			point := must(u.SetLineBreakpoints(u.path, []debugger.BreakpointSpec{c.spec}))[0]
			u.same(point.Verified, c.stops+c.log != "")
			u.same(point.Place.Column > 4, c.spec.Column > 0)
			var stops []string
			for u.move(debugger.Continue).exit == nil {
				u.same(u.stop.Breakpoints, []int{point.ID})
				stops = append(stops, u.watch("I"))
			}
			u.same(strings.Join(stops, " "), c.stops)
			u.mentions(u.output[debugger.Log], c.log)
		})
	}
}

func TestABlockedInstructionHitsOnce(t *testing.T) {
	u := launch(t, `declare X Y
thread X = 1 {Delay 1} Y = 2 end
local Z = X+Y in %@sum
   {Delay 1} %@delay
   {Show Z}
end`)
	u.breakAt("sum", "delay")
	u.same(u.trail(debugger.Continue), "sum delay")
}

func TestFunctionBreakpoints(t *testing.T) {
	const source = `declare
fun lazy {From N}
   N|{From N+1} %@from
end
proc {Count N}
   if N > 0 then {Count N-1} end %@count
end
class Account
   meth init skip end
   meth put(Amount<=1)
      {Show Amount} %@put
   end
end
{Count 2}
{{New Account init} put}
{Show {From 1}.2.1}`
	for name, want := range map[string]string{"From": "from from", "Count": "count count count", "put": "put", "Account,put": "put", "Nope": ""} {
		t.Run(name, func(t *testing.T) {
			u := launch(t, source)
			u.same(must(u.SetFunctionBreakpoints([]debugger.BreakpointSpec{{Function: name}}))[0].Verified, want != "")
			u.same(u.trail(debugger.Continue), want)
		})
	}
}

func TestBreakpointsInOtherFiles(t *testing.T) {
	const module = "functor export Get define\nfun {Get}\n   42 %@other\nend\nend"
	for name, c := range map[string]struct{ main, other string }{
		"imported": {"functor import System Other define {System.show {Other.get}} end", module},
		"linked":   {"declare [M] = {Module.link ['Other.ozf']} {Show {M.get}}", module},
		"inserted": {"declare\n\\insert 'Other.oz'\n{Show {Get}}", "fun {Get}\n   42 %@other\nend\n"},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			other, main := write(t, filepath.Join(dir, "Other.oz"), c.other), write(t, filepath.Join(dir, "main.oz"), c.main)
			u := newUser(t, must(debugger.Launch(debugger.Config{Program: main, Dir: dir})), other)
			point := u.breakAt("other")[0]
			u.move(debugger.Continue).isAt("other")
			u.same(point.Verified || len(u.moved) == 1 && u.moved[0].Verified, true)
			u.same(must(u.Source(other)), c.other)
			u.finishes(0, "42\n")
		})
	}
}

const watched = `declare
X Y Z T = {Alarm 20}
C = {NewCell 0} A = {NewArray 1 2 0} D = {NewDictionary} L = {NewLock} S P = {NewPort S}
class K attr a:0 b:0 meth init skip end meth set
   b := 1
   a := 1 %@attribute
end end
O = {New K init}
D.k := 0
{Wait C} %@start
X = Y
for I in 1..2 do
   C := I %@cell
end
Y = 1 %@variable
A.1 := 1
A.2 := 1 %@item
D.other := 1
D.k := 1 %@key
{O set}
lock L then skip end %@lock
{Send P m} %@port
{Wait T}
{Show done}`

func TestDataBreakpoints(t *testing.T) {
	for _, c := range []struct{ of, child, want string }{
		{"X", "", "variable"}, {"C", "", "cell cell"}, {"C", "@", "cell cell"}, {"A", "2", "item"}, {"D", "k", "key"},
		{"O", "@a", "attribute"}, {"L", "", "lock"}, {"P", "", "port"}, {"Z", "", ""},
	} {
		t.Run(c.of+c.child, func(t *testing.T) {
			u := stoppedAt(t, watched, "start")
			child := debugger.Child{Frame: u.frames()[0].ID, Name: c.of}
			if c.child != "" {
				child = debugger.Child{Ref: must(u.evaluate(c.of, false)).Ref, Name: c.child}
			}
			must(u.SetDataBreakpoints([]debugger.BreakpointSpec{{Data: must(u.DataTarget(child)).ID}}))
			for mark := range strings.FieldsSeq(c.want) {
				u.move(debugger.Continue).frames()
				u.same(u.stop.Reason, debugger.AtDataBreakpoint)
				u.mentions(u.stop.Description, fmt.Sprintf("by main at main.oz:%d", lineOf(u.path, mark)))
			}
			u.finishes(0, "done\n")
		})
	}
}

func (u *user) watchData(name string) {
	target := must(u.DataTarget(debugger.Child{Frame: u.frames()[0].ID, Name: name}))
	u.same(must(u.SetDataBreakpoints([]debugger.BreakpointSpec{{Data: target.ID}}))[0].Verified, true)
}

func TestAVariableBeforeItsDefinition(t *testing.T) {
	u := stoppedAt(t, `declare proc {P N}
   X Y in
   {Wait N} %@start
   if N > 0 then {P N-1} end
   X = Y
   Y = N %@bind
   {Show X} %@after
end {P 1}`, "start")
	u.same(u.children(u.scope("Locals")), "N=1; X=_; Y=_")
	u.same(u.watch("{IsDet X}"), "false")
	u.mentions(u.console("X = 3"), "defining equation")
	u.watchData("X")
	u.same(u.move(debugger.Continue).isAt("after").watch("X"), "1")
	u.finishes(0, "0\n1\n")
}

func TestAVariableThatATimerBinds(t *testing.T) {
	u := launchWith(t, "declare T = {Alarm 5}\n{Delay 50} %@start\n{Show T}", debugger.Config{Seed: new(uint64(1))})
	u.breakAt("start")
	u.move(debugger.Continue).watchData("T")
	u.move(debugger.Continue).isAt("start")
	u.same(u.stop.Description, "T is bound by a timer")
	u.finishes(0, "unit\n")
}

func TestAWatchFollowsWhatTheConsoleDoes(t *testing.T) {
	const source = "declare X Y {Wait f(X Y)}\n{Show a} %@start\nY = 1\n{Show X} %@after"
	u := stoppedAt(t, source, "start")
	u.watchData("X")
	u.same(u.console("X = Y"), "")
	u.move(debugger.Continue).isAt("after")

	// The user's own binding is no news.
	u = stoppedAt(t, source, "start")
	u.watchData("X")
	u.console("X = 1")
	u.finishes(0, "a\n1\n")
}
