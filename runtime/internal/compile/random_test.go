package compile_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/oztools/oztools/runtime/internal/oztest"
)

// FuzzRandomPrograms checks that every way of running a generated program agrees
// with the reference evaluator. `go test -fuzz RandomPrograms` tries further seeds.
func FuzzRandomPrograms(f *testing.F) {
	seeds := uint64(60)
	if testing.Short() {
		seeds = 10
	}
	for seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, seed uint64) {
		const checks = 12
		program := randomProgram(seed, checks)
		for _, setting := range oztest.Settings() {
			t.Run(setting.String(), func(t *testing.T) {
				defer func() {
					if t.Failed() {
						t.Log(program)
					}
				}()
				setting.Run(t, program).Expect(t, strings.Repeat("true\n", checks))
			})
		}
	})
}

// randomProgram prints true for each expression that has the value it should, or else the value that it has.
func randomProgram(seed uint64, checks int) string {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0))}
	var program strings.Builder
	program.WriteString(prelude + "proc {Check Got Want} {Show Got == Want orelse Got} end\nin\n")
	for range checks {
		x := scope{generator: g, depth: 2 + g.IntN(4)}.expression(anyTerm)
		// These are the destinations of a value: a register, a result and a variable.
		place := pick(g, "%s", "{fun {$} %s end}", "{proc {$ ?R} R = %s end}")
		fmt.Fprintf(&program, "{Check "+place+" %s}\n", x, oz(x.eval(env{})))
	}
	return program.String()
}
