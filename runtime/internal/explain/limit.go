package explain

import (
	"errors"
	"fmt"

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
	f.Hint = "look for data that keeps growing, or raise the limit with --max-heap"
	var deepest *vm.Thread
	var threads int
	for t := range world.Threads() {
		if threads++; deepest == nil || t.StackBytes() > deepest.StackBytes() {
			deepest = t
		}
	}
	switch {
	case deepest != nil && int64(deepest.StackBytes()) > memory.Limit/8:
		procedure, depth := recursion(world.Machine, deepest)
		f.Message += fmt.Sprintf(": %s is %d calls deep", procedure, depth)
		f.Related, f.Places = append(f.Places, f.Related...), []finding.Place{at(world, deepest, "keeps calling from here")}
		f.Hint = "check that the recursion has a base case and gets nearer to it; a last call needs no stack"
	case memory.Threads > memory.Limit/8:
		most := s.Commonest()
		f.Message += fmt.Sprintf(": there are %d threads", threads)
		most.Origin.Note = fmt.Sprintf("%d threads like %s were created here", most.Count, most.Name)
		f.Related, f.Places = append(f.Places, f.Related...), []finding.Place{most.Origin}
		f.Hint = "check that the creation of threads ends, and that the threads do"
	}
	return f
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
	if procedure == "" {
		procedure = "an unnamed procedure"
	}
	return procedure, depth
}

// Stopped says what the threads were doing when a run was cut short.
func Stopped(s *tracer.Snapshot, severity finding.Severity, message string) finding.Finding {
	active, blocked := s.Activities()
	return finding.Finding{Kind: finding.Limit, Severity: severity, Message: message, Places: active, Related: blocked}
}
