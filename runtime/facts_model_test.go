package runtime_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/oztools/oztools/runtime/internal/oztest"
)

// modelFact is p(Key Value Rank), where "_" is an unbound field and "X" is one variable in both.
type modelFact struct {
	key, value string
	rank       int
}

func (f modelFact) term(last any) string {
	return fmt.Sprintf("local X in p(%s f(%s) %v) end", f.key, f.value, last)
}

func (f modelFact) unifies(g modelFact) bool {
	differ := func(a, b string) bool { return a != b && !strings.ContainsAny(a+b, "_X") }
	switch {
	case f.key == "X":
		return !differ(g.key, g.value)
	case g.key == "X":
		return !differ(f.key, f.value)
	}
	return !differ(f.key, g.key) && !differ(f.value, g.value)
}

// modelList is a list of readAll or takeAll, in a cell. The pattern's rank is that of its last element.
type modelList struct {
	pattern modelFact
	takes   bool
}

// factsModel writes a program for one database, and what that would print if the database were a plain list.
type factsModel struct {
	*rand.Rand
	facts         []modelFact
	lists         []modelList
	program, want strings.Builder
}

func (m *factsModel) draw() modelFact {
	if m.IntN(12) == 0 {
		return modelFact{key: "X", value: "X"}
	}
	return modelFact{key: string("123456_"[m.IntN(7)]), value: string("12_"[m.IntN(3)])}
}

// find returns the rank of the first match after the pattern's own, or 0.
func (m *factsModel) find(pattern modelFact, takes bool) int {
	i := slices.IndexFunc(m.facts, func(f modelFact) bool { return (pattern.rank == 0 || f.rank > pattern.rank) && f.unifies(pattern) })
	if i < 0 {
		return 0
	}
	rank := m.facts[i].rank
	if takes {
		m.facts = slices.Delete(m.facts, i, i+1)
	}
	return rank
}

func (m *factsModel) step(serial int, growing bool) {
	term, takes, verb := m.draw(), m.IntN(4) > 0, "read"
	if takes {
		verb = "take"
	}
	switch choice := m.IntN(20); {
	case choice < 3 || growing && choice < 9:
		name, at := "assertz", len(m.facts)
		if term.rank = serial; m.IntN(4) == 0 {
			name, at, term.rank = "asserta", 0, -serial
		}
		m.facts = slices.Insert(m.facts, at, term)
		fmt.Fprintf(&m.program, "{Facts.%s Db %s}\n", name, term.term(ozInt(term.rank)))
	case choice < 13:
		fmt.Fprintf(&m.program, "local R in {Show if {Facts.%sNow Db %s} then R else 0 end} end\n", verb, term.term("R"))
		fmt.Fprintln(&m.want, ozInt(m.find(term, takes)))
	case choice == 13 || len(m.lists) == 0:
		fmt.Fprintf(&m.program, "Lists.%d := {Facts.%sAll Db %s}\n", len(m.lists), verb, term.term("_"))
		m.lists = append(m.lists, modelList{term, takes})
	default:
		i := m.IntN(len(m.lists))
		if rank := m.find(m.lists[i].pattern, m.lists[i].takes); rank != 0 {
			m.lists[i].pattern.rank = rank
			fmt.Fprintf(&m.program, "{Advance %d}\n", i)
			fmt.Fprintln(&m.want, ozInt(rank))
		}
	}
}

func ozInt(n int) string { return strings.Replace(fmt.Sprint(n), "-", "~", 1) }

func TestFactsAgreeWithAList(t *testing.T) {
	for seed := range uint64(20) {
		m := factsModel{Rand: rand.New(rand.NewPCG(seed, 0))}
		m.program.WriteString("declare Db = {Facts.new} Lists = {NewDictionary}\n" +
			"proc {Advance I} case Lists.I of F|Rest then {Show F.3} Lists.I := Rest end end\n")
		for serial := 1; serial <= 400; serial++ {
			if m.step(serial, serial/100%2 == 0); serial%70 == 0 {
				m.program.WriteString("{System.gcDo}\n")
			}
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) { oztest.Setting{Workers: 1}.Run(t, m.program.String()).Expect(t, m.want.String()) })
	}
}
