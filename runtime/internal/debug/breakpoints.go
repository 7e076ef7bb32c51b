package debug

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/live"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/vm"
	"github.com/oztools/oztools/tracer"
)

// location is an instruction.
type location struct {
	proto  *code.Proto
	offset int
}

type breakpoint struct {
	Breakpoint
	spec    BreakpointSpec
	reason  Reason
	what    string // for a data breakpoint, what has happened
	hits    int
	wanted  func(hits int) bool
	invalid bool
	removed bool
}

// statement is a place where a line breakpoint can go.
type statement struct {
	location
	place tracer.Place
	file  *syntax.File
	node  syntax.Node
}

type breakpoints struct {
	byFile    map[string][]*breakpoint // by canonical path
	functions []*breakpoint
	at        map[location][]*breakpoint
	lastID    int

	// The user's code, as far as it has been indexed.
	indexed    int
	statements map[string][]statement
	files      map[*syntax.File]string
	protos     []*code.Proto
}

// canonical makes the paths of one file equal.
func canonical(path string) string {
	path = live.Absolute(path)
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}

// index takes in the code compiled since the last time, and reports whether any of it is the user's.
func (b *breakpoints) index(program *code.Program) (grew bool) {
	if b.files == nil {
		b.files, b.statements = map[*syntax.File]string{}, map[string][]statement{}
	}
	protos := program.Protos()
	for _, proto := range protos[b.indexed:] {
		if proto.Library || proto.Node.Where().File.Path == evaluationPath {
			continue
		}
		b.protos, grew = append(b.protos, proto), true
		for offset, site := range proto.Sites {
			if site.Statement == nil || isDefinition(site.Statement) {
				continue
			}
			span := site.Statement.Where()
			if b.files[span.File] == "" {
				b.files[span.File] = canonical(span.File.Path)
			}
			path := b.files[span.File]
			b.statements[path] = append(b.statements[path], statement{location{proto, offset}, finding.At(span, ""), span.File, site.Statement})
		}
	}
	b.indexed = len(protos)
	return grew
}

// isDefinition keeps a breakpoint on a procedure's head for its body.
func isDefinition(n syntax.Node) bool {
	switch n := n.(type) {
	case *syntax.Proc:
		_, anonymous := n.Name.(*syntax.Dollar)
		return !anonymous
	case *syntax.Class, *syntax.Functor:
		return true
	}
	return false
}

func (b *breakpoints) add(spec BreakpointSpec, reason Reason) *breakpoint {
	b.lastID++
	point := &breakpoint{Breakpoint: Breakpoint{ID: b.lastID}, spec: spec, reason: reason}
	var err error
	if point.wanted, err = parseHits(spec.Hits); err == nil && spec.Condition != "" {
		if unit := syntax.Parse(syntax.NewFileAt(evaluationPath, spec.Condition, 1), syntax.Options{}); len(unit.Errors) > 0 {
			err = errors.New("in the condition: " + unit.Errors[0].Message)
		}
	}
	if err != nil {
		point.invalid, point.Message = true, err.Error()
	}
	return point
}

func parseHits(text string) (func(hits int) bool, error) {
	if text = strings.TrimSpace(text); text == "" {
		return func(int) bool { return true }, nil
	}
	digits := strings.TrimLeft(text, "=<>%! \\")
	n, err := strconv.Atoi(digits)
	test := map[string]func(int) bool{
		"": func(h int) bool { return h == n }, "==": func(h int) bool { return h == n }, "=": func(h int) bool { return h == n },
		">": func(h int) bool { return h > n }, ">=": func(h int) bool { return h >= n }, "<": func(h int) bool { return h < n },
		"<=": func(h int) bool { return h <= n }, "=<": func(h int) bool { return h <= n },
		"!=": func(h int) bool { return h != n }, `\=`: func(h int) bool { return h != n },
		"%": func(h int) bool { return n > 0 && h%n == 0 },
	}[strings.TrimSpace(strings.TrimSuffix(text, digits))]
	if err != nil || test == nil {
		return nil, fmt.Errorf("%q is no hit count: write 5, >=5 or %%5", text)
	}
	return test, nil
}

func comparePlaces(a, b tracer.Place) int {
	return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
}

// onLine returns where a line breakpoint goes: in each text that has the line,
// the first statement from there on. Fed text can have it many times.
func (b *breakpoints) onLine(path string, spec BreakpointSpec) (found []statement) {
	wanted := tracer.Place{Line: spec.Line, Column: spec.Column}
	first := map[*syntax.File]statement{}
	for _, s := range b.statements[path] {
		// A column inside a statement means that statement, unless another starts later on the line.
		inside := s.place.Line == wanted.Line && s.place.Column < wanted.Column
		best, known := first[s.file]
		switch {
		case s.file.LineOf(0) > spec.Line, !inside && comparePlaces(s.place, wanted) < 0:
		case !known, rankPlace(s.place, wanted) < rankPlace(best.place, wanted):
			first[s.file] = s
		}
	}
	// The compiler emits some statements twice.
	for _, s := range b.statements[path] {
		if best, known := first[s.file]; known && s.node == best.node {
			found = append(found, s)
		}
	}
	return found
}

// rankPlace prefers the nearest place on the line at or after the column, then the nearest before it, then later lines.
func rankPlace(p, wanted tracer.Place) int {
	const lineWeight = 1 << 30
	if p.Line == wanted.Line && p.Column < wanted.Column {
		return lineWeight/2 + wanted.Column - p.Column
	}
	return (p.Line-wanted.Line)*lineWeight + p.Column
}

// inFunction returns the first statement of each procedure with a name.
func (b *breakpoints) inFunction(name string) (found []statement) {
	name = strings.ReplaceAll(strings.TrimSpace(name), " ", "")
	for _, proto := range b.protos {
		_, label, isMethod := strings.Cut(proto.Name, ",")
		if name == "" || proto.Name != name && (!isMethod || label != name && strings.Replace(proto.Name, ",", ".", 1) != name) {
			continue
		}
		if offset := slices.IndexFunc(proto.Sites, func(s code.Site) bool { return s.Statement != nil }); offset >= 0 {
			found = append(found, statement{location: location{proto, offset}, place: finding.At(proto.Sites[offset].Statement.Where(), "")})
		}
	}
	return found
}

// placeBreakpoints works out every breakpoint's instructions, and returns those that have changed.
func (e *Engine) placeBreakpoints() (changed []Breakpoint) {
	b := &e.breakpoints
	b.index(e.program)
	b.at = map[location][]*breakpoint{}
	place := func(point *breakpoint, found []statement, otherwise string) {
		if point.invalid {
			return
		}
		before := point.Breakpoint
		if point.Verified, point.Message = len(found) > 0, otherwise; point.Verified {
			point.Place, point.Message = found[len(found)-1].place, ""
		}
		for _, s := range found {
			b.at[s.location] = append(b.at[s.location], point)
		}
		if point.Breakpoint != before {
			changed = append(changed, point.Breakpoint)
		}
	}
	for path, points := range b.byFile {
		for _, point := range points {
			otherwise := "there is no code on this line or after it"
			if b.statements[path] == nil || e.run.Interactive() {
				otherwise = "this code has not been loaded"
			}
			place(point, b.onLine(path, point.spec), otherwise)
		}
	}
	for _, point := range b.functions {
		place(point, b.inFunction(point.spec.Function), "no procedure or method of this name has been loaded")
	}
	traps := e.standingTraps()
	for t := range e.steps {
		traps = append(traps, e.returnPlaces(t)...)
	}
	e.setTraps(traps)
	return changed
}

func (e *Engine) placeNewCode() {
	if e.breakpoints.index(e.program) {
		for _, point := range e.placeBreakpoints() {
			e.events.add(Event{Breakpoint: &point})
		}
	}
}

// standingTraps are the traps that do not belong to a step.
func (e *Engine) standingTraps() []location {
	return slices.AppendSeq(append(e.watches.traps(), e.globalTraps()...), maps.Keys(e.breakpoints.at))
}

// globalTraps are where the frames that hold globals are left.
func (e *Engine) globalTraps() (traps []location) {
	for _, proto := range e.breakpoints.protos {
		if !holdsGlobals(proto) {
			continue
		}
		for offset, in := range proto.Instructions() {
			if leavesFrame(in) {
				traps = append(traps, location{proto, offset})
			}
		}
	}
	return traps
}

func (e *Engine) setTraps(traps []location) {
	for _, at := range e.traps {
		at.proto.SetTrap(at.offset, false)
	}
	for _, at := range traps {
		at.proto.SetTrap(at.offset, true)
	}
	e.traps = traps
}

// Breakpoints is a set that replaces an earlier one. Path is for line breakpoints.
type Breakpoints struct {
	Path  string           `json:"path,omitempty"`
	Specs []BreakpointSpec `json:"specs"`
}

// replace keeps each breakpoint that is asked for again, with its ID and its hits.
func (b *breakpoints) replace(old []*breakpoint, specs []BreakpointSpec, reason Reason) (points []*breakpoint) {
	old = slices.Clone(old)
	for _, spec := range specs {
		if i := slices.IndexFunc(old, func(p *breakpoint) bool { return p.spec == spec }); i >= 0 {
			points, old = append(points, old[i]), slices.Delete(old, i, i+1)
		} else {
			points = append(points, b.add(spec, reason))
		}
	}
	for _, point := range old {
		point.removed = true
	}
	return points
}

func describeAll(points []*breakpoint) []Breakpoint {
	all := make([]Breakpoint, len(points))
	for i, point := range points {
		all[i] = point.Breakpoint
	}
	return all
}

// SetLineBreakpoints replaces the breakpoints of one file.
func (e *Engine) SetLineBreakpoints(set Breakpoints) ([]Breakpoint, error) {
	return paused(e, func(*vm.World) ([]Breakpoint, error) {
		b, path := &e.breakpoints, canonical(set.Path)
		if e.placeNewCode(); b.byFile == nil {
			b.byFile = map[string][]*breakpoint{}
		}
		b.byFile[path] = b.replace(b.byFile[path], set.Specs, AtBreakpoint)
		e.placeBreakpoints()
		return describeAll(b.byFile[path]), nil
	})
}

// SetFunctionBreakpoints replaces the function breakpoints.
func (e *Engine) SetFunctionBreakpoints(set Breakpoints) ([]Breakpoint, error) {
	return paused(e, func(*vm.World) ([]Breakpoint, error) {
		b := &e.breakpoints
		e.placeNewCode()
		b.functions = b.replace(b.functions, set.Specs, AtFunctionBreakpoint)
		e.placeBreakpoints()
		return describeAll(b.functions), nil
	})
}

// Statements returns the places in a file where a breakpoint can go, in order.
func (e *Engine) Statements(path string) ([]tracer.Place, error) {
	return paused(e, func(*vm.World) (places []tracer.Place, _ error) {
		e.placeNewCode()
		for _, s := range e.breakpoints.statements[canonical(path)] {
			places = append(places, s.place)
		}
		slices.SortFunc(places, comparePlaces)
		return slices.CompactFunc(places, func(a, b tracer.Place) bool { return comparePlaces(a, b) == 0 }), nil
	})
}
