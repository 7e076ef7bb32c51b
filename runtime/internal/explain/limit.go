package explain

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/runtime/internal/inspect"
	"github.com/oztools/oztools/runtime/internal/vm"
	"github.com/oztools/oztools/tracer"
)

// Limit explains a run that reached a limit, naming the guilty procedure where there is one.
func Limit(world *vm.World, ending vm.Ending, s *tracer.Snapshot) finding.Finding {
	f := Stopped(s, finding.Error, ending.Limit.Error())
	var memory *vm.HeapLimitError
	if !errors.As(ending.Limit, &memory) {
		if t := ending.Thread; t != nil {
			f.Places, f.Related = []finding.Place{at(world, t, "reached the limit here")}, nil
		}
		return f
	}
	deepest, threads := deepestThread(world)
	switch {
	case deepest != nil && int64(deepest.StackBytes()) > memory.Limit/8:
		procedure, depth := recursion(world.Machine, deepest)
		blame(&f, at(world, deepest, "keeps calling from here"), "%s is %d calls deep", procedure, depth)
		f.Hint = "check that the recursion has a base case and gets nearer to it; a last call needs no stack"
	case memory.Threads > memory.Limit/3:
		most := s.Commonest()
		most.Origin.Note = fmt.Sprintf("%d threads like %s were created here", most.Count, most.Name)
		blame(&f, most.Origin, "there are %d threads, and %s created most", threads, creator(world, most.ID))
		f.Hint = "check that the creation of threads ends, and that the threads do"
	default:
		if place, procedure := topAllocator(world); place.Line > 0 {
			place.Note = "more was allocated here than anywhere else"
			blame(&f, place, "%s has allocated most", procedure)
		}
		f.Hint = "look for data that keeps growing, or raise the limit with --max-heap"
	}
	return f
}

// blame makes one place the cause, and keeps what the threads were doing elsewhere.
func blame(f *finding.Finding, cause finding.Place, format string, args ...any) {
	f.Message += ": " + fmt.Sprintf(format, args...)
	others := slices.DeleteFunc(f.Places, func(p finding.Place) bool { return p.File == cause.File && p.Line == cause.Line })
	f.Places, f.Related = []finding.Place{cause}, append(others, f.Related...)
}

func deepestThread(world *vm.World) (deepest *vm.Thread, threads int) {
	for t := range world.Threads() {
		if threads++; deepest == nil || t.StackBytes() > deepest.StackBytes() {
			deepest = t
		}
	}
	return deepest, threads
}

const unnamed = "an unnamed procedure"

func procedureAt(world *vm.World, site uint32) string {
	return cmp.Or(inspect.DescribeSite(world.Machine.Program, site).Procedure, unnamed)
}

func creator(world *vm.World, thread uint64) string {
	for t := range world.Threads() {
		if t.Number == thread {
			return procedureAt(world, t.Origin)
		}
	}
	return unnamed
}

func topAllocator(world *vm.World) (place finding.Place, procedure string) {
	bySite := map[uint32]int64{}
	for site, bytes := range world.RegionsBySite() {
		bySite[site] += bytes
	}
	var most int64
	for _, site := range slices.Sorted(maps.Keys(bySite)) {
		if here := inspect.PlaceNear(world.Machine.Program, site); here.Line > 0 && bySite[site] > most {
			most, place, procedure = bySite[site], here, procedureAt(world, site)
		}
	}
	return place, procedure
}

func at(world *vm.World, t *vm.Thread, note string) finding.Place {
	place := inspect.PlaceOfThread(world.Machine, t)
	place.Note = inspect.ThreadName(world.Machine.Program, t) + " " + note
	return place
}

// recursion returns the procedure that fills most of a stack.
func recursion(m *vm.Machine, t *vm.Thread) (procedure string, depth int) {
	const sample = 1000
	counts := map[string]int{}
	for f := range m.Frames(t) {
		if depth++; depth <= sample && !f.Proto.Library && f.Proto.Name != "" {
			if counts[f.Proto.Name]++; counts[f.Proto.Name] > counts[procedure] {
				procedure = f.Proto.Name
			}
		}
	}
	return cmp.Or(procedure, unnamed), depth
}

// Stopped says what the threads were doing when a run was cut short.
func Stopped(s *tracer.Snapshot, severity finding.Severity, message string) finding.Finding {
	active, blocked := s.Activities()
	return finding.Finding{Kind: finding.Limit, Severity: severity, Message: message, Places: active, Related: blocked}
}
