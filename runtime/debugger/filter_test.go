package debugger_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/oztools/oztools/runtime/debugger"
)

func TestExceptionFilters(t *testing.T) {
	const thrower = "declare proc {Throw E}\nraise E end %@raise\nend\n"
	for code, want := range map[string]string{
		"{Throw a}":                                                       "raise:uncaught",
		"try {Throw a} finally skip end":                                  "raise:uncaught",
		"lock {NewLock} then {Throw a} end":                               "raise:uncaught",
		"try {Throw a} catch b then skip [] f(_) then skip end":           "raise:uncaught",
		"try {Throw f(1 [x])} catch f(1 [y]) then skip end":               "raise:uncaught",
		"try {Throw a} catch error(kernel(...) ...) then skip end":        "raise:uncaught",
		"try {Throw f(a:1)} catch failure(...) then skip end":             "raise:uncaught",
		"local N = {NewName} in try {Throw a} catch !N then skip end end": "raise:uncaught",
		"for I in 1..2 break:B continue:C do {Throw a} end":               "raise:uncaught",
		"{Wait for I in 1..2 return:R default:0 do {Throw a#b} end}":      "raise:uncaught",
		"try {Throw f(1)} catch f(X) then {Wait X} end":                   "raise:caught",
		"try {Throw f(a:1 b:2)} catch f(a:1 ...) then skip end":           "raise:caught",
		"try try {Throw a} catch b then skip end catch a then skip end":   "raise:caught",
		"try try {Throw a} finally skip end catch _ then skip end":        "raise:caught",
		"try {Throw 1} catch X andthen X > 1 then skip end %@guard":       "raise:caught guard:uncaught",
		"for I in 1..2 break:B do try {B} catch a then skip end end":      "",
		"for I in 1..2 continue:C do try {C} finally skip end end":        "",
		"{Thread.terminate {Thread.this}}":                                "",
		"{Wait {Nth [1] 2}} %@library":                                    "library:uncaught",
	} {
		t.Run(code, func(t *testing.T) {
			u := launch(t, thrower+code)
			u.ok(u.SetFilters(debugger.Filters{Caught: true, Uncaught: true}))
			var got []string
			for u.move(debugger.Continue).exit == nil {
				got = append(got, u.where()+map[bool]string{true: ":caught", false: ":uncaught"}[u.stop.Caught])
				u.mentions(u.children(u.scope("Exception")), "exception=")
			}
			u.same(strings.Join(got, " "), want)
			u.same(u.exit.Status == 1, strings.HasSuffix(want, "uncaught"))
		})
	}
}

func TestExceptionsThatAreFilteredOut(t *testing.T) {
	u := launch(t, "try raise a end catch a then {Show caught} end raise b end")
	u.ok(u.SetFilters(debugger.Filters{}))
	u.finishes(1, "caught\n")
}

const deadlock = `declare X Y
thread Y = X+1 end %@other
{Wait Y} %@main
X = Y-1 {Show X}`

func TestAHangEndsTheRunUnlessRepaired(t *testing.T) {
	for name, source := range map[string]string{
		"at rest": deadlock,
		"live":    "declare Go = {NewCell true} proc {Spin} if @Go then {Delay 5} {Spin} end end thread {Spin} end\n" + deadlock + " Go := false",
	} {
		t.Run(name, func(t *testing.T) {
			u := launch(t, source)
			u.same(u.move(debugger.Continue).stop.Reason, debugger.AtHang)
			u.same(u.stop.Description, u.stop.Finding.Message)
			u.mentions(u.children(u.scope("Waiting for")), "deadlock")
			u.finishes(3, "")

			u = launch(t, source)
			u.move(debugger.Continue).console("X = 5")
			u.same(len(must(u.Status()).Findings), 0)
			u.finishes(0, "5\n")
		})
	}
}

func TestARepairedHangThatWasYetToBeShown(t *testing.T) {
	u := launch(t, "declare X Y\nthread {Wait Y} end\n{Wait X}")
	u.move(debugger.Continue).console("X = 1 Y = 1")
	u.finishes(0, "")
}

func TestThreadsStuckOnOneVariableAreOneHang(t *testing.T) {
	u := launch(t, "declare X\nthread {Wait X} end\n{Show X+1}")
	u.move(debugger.Continue).frames()
	u.same(len(u.stop.Finding.Places), 2)
	u.finishes(3, "")
	u.same(len(must(u.Status()).Findings), 1)
}

func TestAHangThatGrowsStaysOneFinding(t *testing.T) {
	u := launch(t, "declare X Go = {NewCell true}\nthread {Wait X} end thread {Wait X} end\nfor while:@Go do {Delay 1} end")
	u.same(u.move(debugger.Continue).stop.Finding.Severity, "warning")
	u.console("thread {Wait X} end Go := false")
	u.ok(u.SetFilters(debugger.Filters{}))
	u.finishes(0, "")
	u.same(len(must(u.Status()).Findings), 1)
}

func TestAStuckBackgroundThreadIsOnlyAWarning(t *testing.T) {
	u := launch(t, "declare X\nthread {Wait X} end %@stuck\n{Show done}")
	u.move(debugger.Continue).isAt("stuck")
	u.finishes(0, "done\n")
}

func TestLocksInThreadLabels(t *testing.T) {
	u := launch(t, `declare A = {NewLock} B = {NewLock}
proc {Take Left Right} lock Left then {Delay 1} lock Right then skip end end end
thread {Take A B} end thread {Take B A} end`)
	u.move(debugger.Continue).frames()
	u.same(u.thread("Take#2").Label, "Take#2 blocked on lock Right, held by Take#3 (deadlock)")
	u.same(u.children(must(u.evaluate("A", false)).Ref), "held by=Take#2; waited for by=Take#3")
	u.finishes(3, "")
}

func TestRaceFilter(t *testing.T) {
	for _, on := range []bool{true, false} {
		u := launchWith(t, "declare C = {NewCell 0}\nthread C := 1 {Show a} end %@race\nC := 2", debugger.Config{Hazards: true})
		if u.ok(u.SetFilters(debugger.Filters{Hazard: on})); on {
			u.move(debugger.Continue).isAt("race")
			u.same(fmt.Sprint(u.stop.Reason, " ", u.stop.Finding.Kind), "hazard race")
		}
		u.finishes(0, "a\n")
	}
}
