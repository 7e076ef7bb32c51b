// Package witness finds dataflow faults by exhibiting a way to reach each one.
//
// It tries out the program, and each procedure on unknown arguments, on a small abstract machine
// with one fair schedule. Wherever the machine cannot tell what happens, or has spent its
// budget, it applies the summary from package mode instead: all that the code may bind becomes
// unknown, and nothing is ever reported about an unknown. So each fault has a path that leads to it.
package witness

import (
	"maps"
	"slices"
	"sync/atomic"

	"github.com/oztools/oztools/internal/check/both"
	"github.com/oztools/oztools/internal/check/kernel"
	"github.com/oztools/oztools/internal/check/mode"
	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/syntax"
)

// Budgets count statements, not time, so the findings are the same on every machine.
const (
	programFuel = 15_000 // for the main program
	sharedFuel  = 12_000 // for the first paths of all the procedures together
	mostFuel    = 3_000  // for one of them
	sharedPaths = 640    // through all the procedures together, though each gets one
	mostPaths   = 16     // through one of them
	mostEntries = 300    // of one procedure in one trial
)

// Fault is a finding whose places are still spans.
type Fault struct {
	Kind    finding.Kind
	Message string
	Hint    string
	Places  []Note // the first is in the unit itself
	Related []Note
}

// Note is a place, and what happens there.
type Note struct {
	syntax.Span
	Text string
}

// search is what the trials on one goroutine share.
type search struct {
	modes    *mode.Modes
	own      map[*syntax.File]bool
	visited  []bool                       // by body
	expected map[syntax.Span]bool         // failures that some `try` has caught
	faults   []Fault                      // of the body being explored
	stops    map[*kernel.Var]*kernel.Body // remembers [mode.Modes.LeftOpen]
	memory   memory

	yes, no, cons, empty *kernel.Shape
}

func newSearch(m *mode.Modes) *search {
	p := m.Program
	s := &search{
		modes: m, own: map[*syntax.File]bool{p.Unit.File: true},
		visited: make([]bool, len(p.Bodies)), expected: map[syntax.Span]bool{}, stops: map[*kernel.Var]*kernel.Body{}, memory: newMemory(p),
		yes: &kernel.Shape{Label: "true"}, no: &kernel.Shape{Label: "false"}, empty: &kernel.Shape{Label: "nil"},
		cons: kernel.TupleShape(kernel.ConsLabel, 2),
	}
	for _, f := range p.Unit.Inserted {
		s.own[f] = true
	}
	return s
}

// Find returns the faults of a program's own unit.
func Find(m *mode.Modes) []Fault {
	s, helper := newSearch(m), newSearch(m)
	var procedures, branches []*kernel.Body
	for _, b := range m.Program.Bodies[1:] {
		switch {
		case !b.Suspect || !s.own[b.At.File]:
		case b == b.Owner.Body && !b.Owner.Loop:
			procedures = append(procedures, b)
		default:
			branches = append(branches, b)
		}
	}
	shares := 1 + len(procedures)
	fuel, paths := min(sharedFuel/shares, mostFuel), min(max(sharedPaths/shares, 1), mostPaths)

	// Trials do not depend on each other, so it makes no difference which search takes which.
	found := make([][]Fault, shares)
	var taken atomic.Int32
	takeProcedures := func(s *search) {
		for i := int(taken.Add(1)); i < shares; i = int(taken.Add(1)) {
			found[i] = s.explore(procedures[i-1], fuel, paths)
		}
	}
	both.Run(func() {
		found[0] = s.explore(m.Program.Main.Body, programFuel, 1)
		takeProcedures(s)
	}, func() { takeProcedures(helper) })

	faults := slices.Concat(found...)
	for _, b := range branches {
		if !s.visited[b.ID] && !helper.visited[b.ID] { // it is tried alone, with all around it unknown
			faults = append(faults, s.explore(b, fuel, paths)...)
		}
	}
	maps.Copy(s.expected, helper.expected)
	return s.distinct(faults)
}

// distinct leaves out the faults that repeat an earlier one, and the failures that are expected.
func (s *search) distinct(faults []Fault) []Fault {
	type key struct {
		kind finding.Kind
		at   syntax.Span
	}
	reported := map[key]bool{}
	return slices.DeleteFunc(faults, func(f Fault) bool {
		if reported[key{f.Kind, f.Places[0].Span}] {
			return true
		}
		for _, n := range f.Places {
			reported[key{f.Kind, n.Span}] = true
		}
		isFailure := f.Kind == finding.BoundTwice || f.Kind == finding.Arity
		return isFailure && slices.ContainsFunc(f.Places, func(n Note) bool { return s.expected[n.Span] })
	})
}

// explore tries a body once for each way to answer the questions that it asks of its arguments.
func (s *search) explore(b *kernel.Body, fuel, paths int) []Fault {
	s.faults = nil
	var answers []bool
	for range paths {
		r := &trial{search: s, root: b, fuel: fuel, answers: answers}
		r.run()
		s.memory.recycle()
		answers = r.answers[:r.asked]
		for len(answers) > 0 && !answers[len(answers)-1] {
			answers = answers[:len(answers)-1]
		}
		if fuel -= (fuel - r.fuel) / 4; len(answers) == 0 {
			break
		}
		answers[len(answers)-1] = false
	}
	return s.faults
}

// add records a fault, unless it lies wholly outside the unit.
func (s *search) add(f Fault) {
	var places []Note
	for _, n := range f.Places {
		if s.own[n.File] && !slices.ContainsFunc(places, func(other Note) bool { return other.Span == n.Span }) {
			places = append(places, n)
		}
	}
	if len(places) == 0 {
		return
	}
	f.Places = places
	f.Related = slices.DeleteFunc(f.Related, func(n Note) bool { return n.File == nil || kernel.IsModel(n.File) })
	s.faults = append(s.faults, f)
}
