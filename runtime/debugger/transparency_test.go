package debugger_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/oztools/oztools/runtime/debugger"
	"github.com/oztools/oztools/runtime/internal/oztest"
)

// contest prints where each preemption fell, to the reduction.
const contest = `declare C = {NewCell 0}
fun {Id X} X end
proc {Work Name N Seen}
   if N > 0 then
      if @C \= Seen then {Show Name#N} end
      C := {Id Seen}+1
      if N mod 70001 == 0 then thread {Show {Map [Name] Id}} end end
      {Work Name N-1 Seen+1-Seen+@C-1}
   end
end
thread {Work a 72000 0} end thread {Work b 72000 0} end {Work c 72000 0}`

// meddle stops, looks and steps at random, and then lets the program finish.
func meddle(u *user, random *rand.Rand) {
	var specs []debugger.BreakpointSpec
	for _, place := range must(u.Statements(u.path)) {
		if random.IntN(3) == 0 {
			specs = append(specs, debugger.BreakpointSpec{Line: place.Line, Column: place.Column})
		}
	}
	must(u.SetLineBreakpoints(u.path, specs))
	u.ok(u.SetFilters(debugger.Filters{Caught: true, Uncaught: true}))
	motions := []debugger.Motion{debugger.Continue, debugger.StepIn, debugger.StepIn, debugger.StepOver, debugger.StepOut}
	u.move(debugger.StepToEntry)
	for i := 0; i < 40 && u.exit == nil; i++ {
		must(u.Threads(debugger.ThreadQuery{}))
		for _, frame := range u.frames()[:1] {
			if frame.Place.Line == 0 {
				u.Errorf("a stop without a line: %+v", u.stop)
			}
			for _, scope := range must(u.Scopes(frame.ID)) {
				for _, v := range must(u.Variables(debugger.Page{Ref: scope.Ref, Count: 8})) {
					u.page(debugger.Page{Ref: v.Ref, Count: 3})
				}
			}
		}
		u.same(u.watch("1+1"), "2")
		u.move(motions[random.IntN(len(motions))])
	}
	u.breakAt()
	for u.ok(u.SetFilters(debugger.Filters{})); u.exit == nil; {
		u.move(debugger.Continue)
	}
}

func TestDebuggingDoesNotChangeARun(t *testing.T) {
	paths := append(must(filepath.Glob("../testdata/cases/*/*.oz")), write(t, filepath.Join(t.TempDir(), "contest.oz"), contest))
	// These depend on the clock or on chance, or never end, or take long.
	unrepeatable := regexp.MustCompile(`Time\.|OS\.|Property|Spin|Forever|00000|(Delay|Alarm) \d{3}`)
	timed := regexp.MustCompile(`Delay|Alarm`) // repeatable with a seed, which has a virtual clock
	for i, path := range paths {
		source := must(os.ReadFile(path))
		if unrepeatable.Match(source) || strings.HasPrefix(filepath.Base(path), "partial_") {
			continue
		}
		for _, seed := range []uint64{0, 5} {
			if seed == 0 && timed.Match(source) {
				continue
			}
			t.Run(fmt.Sprint(filepath.Base(path), seed), func(t *testing.T) {
				config := debugger.Config{Program: must(filepath.Abs(path))}
				if seed != 0 {
					config.Seed = &seed
				}
				plain := oztest.Setting{Workers: 1, Seed: seed}.RunFile(t, config.Program)
				session, err := debugger.Launch(config)
				if err != nil && plain.Status == 2 {
					return
				}
				u := newUser(t, must(session, err), config.Program)
				meddle(u, rand.New(rand.NewPCG(uint64(i), seed)))
				u.same(u.output[debugger.Stdout], plain.Output)
				u.same(u.exit.Status, plain.Status)
				u.same(must(u.Status()).Findings, plain.Findings)
			})
		}
	}
}

func TestDebuggingSeveralWorkers(t *testing.T) {
	const source = `declare
fun lazy {From N} N|{From N+1} end
fun {Fib N} if N < 2 then N else thread {Fib N-1} end+{Fib N-2} end end
{Show {FoldL {Map {List.take {From 12} 5} Fib} Number.'+' 0}}`
	for seed := range uint64(8) {
		u := launchWith(t, source, debugger.Config{Workers: 4})
		meddle(u, rand.New(rand.NewPCG(seed, 0)))
		u.same(u.output[debugger.Stdout], "2351\n")
		u.same(u.exit.Status, 0)
	}
}
