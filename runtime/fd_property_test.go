package runtime_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/oztools/oztools/runtime/internal/oztest"
)

const problemVariables = 4

// constraint is some Oz, with the test that it stands for.
type constraint struct {
	text  string
	holds func(x []int) bool
}

type problemMaker struct{ *rand.Rand }

func (m problemMaker) variable() (string, int) {
	i := m.IntN(problemVariables)
	return fmt.Sprint("X", i), i
}

func (m problemMaker) relation() (string, func(a, b int) bool) {
	i := m.IntN(6)
	return []string{"=:", `\=:`, "<:", "=<:", ">:", ">=:"}[i], func(a, b int) bool { return []bool{a == b, a != b, a < b, a <= b, a > b, a >= b}[i] }
}

func quoted(relation string) string { return "'" + strings.ReplaceAll(relation, `\`, `\\`) + "'" }

func (m problemMaker) expression(depth int) (string, func([]int) int) {
	if kind := m.IntN(6); depth > 0 && kind < 4 {
		left, l := m.expression(depth - 1)
		right, r := m.expression(depth - 1)
		return "(" + left + []string{" + ", " + ", " - ", " * "}[kind] + right + ")", func(x []int) int {
			return []int{l(x) + r(x), l(x) + r(x), l(x) - r(x), l(x) * r(x)}[kind]
		}
	}
	if n := m.IntN(12) - 3; m.IntN(3) == 0 {
		return ozInt(n), func([]int) int { return n }
	}
	name, i := m.variable()
	return name, func(x []int) int { return x[i] }
}

func (m problemMaker) comparison() constraint {
	left, l := m.expression(2)
	right, r := m.expression(1)
	symbol, relates := m.relation()
	return constraint{left + " " + symbol + " " + right, func(x []int) bool { return relates(l(x), r(x)) }}
}

func (m problemMaker) constraint() constraint {
	a, i := m.variable()
	b, j := m.variable()
	c, k := m.variable()
	symbol, relates := m.relation()
	n := m.IntN(7)
	switch m.IntN(12) {
	case 0:
		return constraint{fmt.Sprintf("{FD.distinct [%s %s %s]}", a, b, c), func(x []int) bool { return x[i] != x[j] && x[j] != x[k] && x[i] != x[k] }}
	case 1:
		return constraint{fmt.Sprintf("{FD.distinctOffset [%s %s] [%d 2]}", a, b, n), func(x []int) bool { return x[i]+n != x[j]+2 }}
	case 2:
		return constraint{fmt.Sprintf("{FD.distance %s %s %s %s}", a, b, quoted(symbol), c), func(x []int) bool { return relates(max(x[i]-x[j], x[j]-x[i]), x[k]) }}
	case 3:
		items := []int{n, 61, m.IntN(7), 1, 0}
		return constraint{fmt.Sprintf("{FD.element %s %v %s}", a, items, b), func(x []int) bool { return x[i] >= 1 && x[i] <= len(items) && items[x[i]-1] == x[j] }}
	case 4:
		return constraint{fmt.Sprintf("{FD.sumC [2 %s] [%s %s] %s %s}", ozInt(n-3), a, b, quoted(symbol), c), func(x []int) bool { return relates(2*x[i]+(n-3)*x[j], x[k]) }}
	case 5:
		return constraint{fmt.Sprintf("{FD.times %s %s %s}", a, b, c), func(x []int) bool { return x[i]*x[j] == x[k] }}
	case 6:
		return constraint{a + " = " + b, func(x []int) bool { return x[i] == x[j] }}
	case 7:
		p := m.comparison()
		return constraint{fmt.Sprintf("(%s) \\=: (%s :: %d#59)", p.text, a, n), func(x []int) bool { return p.holds(x) != (x[i] >= n && x[i] <= 59) }}
	case 8:
		p, q := m.comparison(), m.comparison()
		return constraint{fmt.Sprintf("thread or %s [] %s end end", p.text, q.text), func(x []int) bool { return p.holds(x) || q.holds(x) }}
	case 9:
		p := m.comparison()
		return constraint{"thread not " + p.text + " end end", func(x []int) bool { return !p.holds(x) }}
	}
	return m.comparison()
}

// problem returns a search, and the sorted solutions that brute force finds.
func (m problemMaker) problem() (source string, solutions []string) {
	candidates := [][]int{nil}
	for i := range problemVariables {
		// Some domains reach past what fits in one word.
		values := slices.DeleteFunc([]int{0, 1, 2, 3, 4, 5, 6, 59, 60, 61}, func(int) bool { return m.IntN(3) == 0 })
		source += fmt.Sprintf("X%d :: %v\n", i, append(values, 7))
		var longer [][]int
		for _, candidate := range candidates {
			for _, value := range append(values, 7) {
				longer = append(longer, append(slices.Clone(candidate), value))
			}
		}
		candidates = longer
	}
	for range 2 + m.IntN(3) {
		c := m.constraint()
		source, candidates = source+c.text+"\n", slices.DeleteFunc(candidates, func(x []int) bool { return !c.holds(x) })
	}
	for _, candidate := range candidates {
		solutions = append(solutions, fmt.Sprint(candidate))
	}
	slices.Sort(solutions)
	strategy := []string{"naive", "ff", "split", "generic(order:max value:mid)"}[m.IntN(4)]
	return fmt.Sprintf("{ForAll {SearchAll proc {$ R} [X0 X1 X2 X3] = R in\n%s{FD.distribute %s R} end} Show}", source, strategy), solutions
}

func TestSolutionsAreThoseOfBruteForce(t *testing.T) {
	problems, solvable := 300, 0
	if testing.Short() {
		problems = 30
	}
	for seed := range problems {
		source, want := problemMaker{rand.New(rand.NewPCG(uint64(seed), 14))}.problem()
		setting := []oztest.Setting{{Workers: 1}, {Workers: 4}, {Seed: uint64(seed)}}[seed%3]
		outcome := setting.Run(t, source)
		got := slices.Sorted(slices.Values(strings.FieldsFunc(outcome.Output, func(r rune) bool { return r == '\n' })))
		if !slices.Equal(got, want) || len(outcome.Findings) > 0 {
			t.Fatalf("seed %d, %v:\n%s\nhas %d solutions, but the search gives %d\n%s", seed, setting, source, len(want), len(got), outcome.Report())
		}
		if len(want) > 0 {
			solvable++
		}
	}
	if solvable < problems/4 {
		t.Errorf("only %d of %d problems have a solution", solvable, problems)
	}
}
