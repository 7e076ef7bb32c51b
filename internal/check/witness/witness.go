// Package witness finds dataflow faults by exhibiting a way to reach each one.
//
// It tries out the program, and each procedure on unknown arguments, on a small abstract machine
// with one fair schedule. Wherever the machine cannot tell what happens, or has spent its
// budget, it applies the summary from package mode instead: all that the code may bind becomes
// unknown, and nothing is ever reported about an unknown. So each fault has a path that leads to it.
package witness

import (
	"slices"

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

// search is what the trials of one program share.
type search struct {
	modes    *mode.Modes
	own      map[*syntax.File]bool
	visited  []bool // by body
	faults   []Fault
	reported map[faultKey]bool
	expected map[syntax.Span]bool // failures that some `try` has caught
	memory   memory

	yes, no, cons, empty *kernel.Shape
}

type faultKey struct {
	kind finding.Kind
	at   syntax.Span
}

// Find returns the faults of a program's own unit.
func Find(m *mode.Modes) []Fault {
	p := m.Program
	s := &search{
		modes: m, own: map[*syntax.File]bool{p.Unit.File: true},
		visited: make([]bool, len(p.Bodies)), memory: newMemory(p),
		reported: map[faultKey]bool{}, expected: map[syntax.Span]bool{},
		yes: &kernel.Shape{Label: "true"}, no: &kernel.Shape{Label: "false"}, empty: &kernel.Shape{Label: "nil"},
		cons: kernel.TupleShape(kernel.ConsLabel, 2),
	}
	for _, f := range p.Unit.Inserted {
		s.own[f] = true
	}
	s.explore(p.Main.Body, programFuel, 1)
	suspects := slices.DeleteFunc(slices.Clone(p.Bodies[1:]), func(b *kernel.Body) bool { return !b.Suspect || !s.own[b.At.File] })
	procedures := 1
	for _, b := range suspects {
		if b == b.Owner.Body {
			procedures++
		}
	}
	for _, b := range suspects {
		// A branch that no trial has entered is tried alone, with all around it unknown.
		if b == b.Owner.Body && !b.Owner.Loop || !s.visited[b.ID] {
			s.explore(b, min(sharedFuel/procedures, mostFuel), min(max(sharedPaths/procedures, 1), mostPaths))
		}
	}
	return slices.DeleteFunc(s.faults, func(f Fault) bool {
		return slices.ContainsFunc(f.Places, func(n Note) bool {
			return s.expected[n.Span] && (f.Kind == finding.BoundTwice || f.Kind == finding.Arity)
		})
	})
}

// explore tries a body once for each way to answer the questions that it asks of its arguments.
func (s *search) explore(b *kernel.Body, fuel, paths int) {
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
			return
		}
		answers[len(answers)-1] = false
	}
}

// add records a fault, unless it is known already or lies wholly outside the unit.
func (s *search) add(f Fault) {
	var places []Note
	for _, n := range f.Places {
		if s.own[n.File] && !slices.ContainsFunc(places, func(other Note) bool { return other.Span == n.Span }) {
			places = append(places, n)
		}
	}
	if len(places) == 0 || s.reported[faultKey{f.Kind, places[0].Span}] {
		return
	}
	for _, n := range places {
		s.reported[faultKey{f.Kind, n.Span}] = true
	}
	f.Places = places
	f.Related = slices.DeleteFunc(f.Related, func(n Note) bool { return n.File == nil || kernel.IsModel(n.File) })
	s.faults = append(s.faults, f)
}
