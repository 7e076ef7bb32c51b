package replay

import (
	"fmt"
	"maps"
	"slices"
	"sort"
	"sync"
	"sync/atomic"

	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/lib/outside"
	"github.com/oztools/oztools/runtime/internal/recording"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// Departure says where a replay left its recording.
type Departure struct {
	// Step counts from 1.
	Step   int
	Reason string
}

func (d *Departure) Error() string {
	return fmt.Sprintf("the replay departs from its recording at step %d: %s", d.Step, d.Reason)
}

// Player lets threads take their steps in the recorded order, on one worker, and stands in for the outside world.
type Player struct {
	recording *recording.Recording
	landmarks map[uint64][]landmark
	answers   map[question][]outside.Answer
	describe  func(thread *vm.Thread, site uint32) string
	depart    func()
	departure atomic.Pointer[Departure]
	over      atomic.Bool

	mu    sync.Mutex // over state.answered, since the world is also asked from outside the worker
	state State
	actor *vm.Thread
	due   [1]*vm.Thread
}

// State is how far a replay has come.
type State struct {
	cursor   recording.Cursor
	next     recording.Step
	more     bool
	taken    int
	poised   map[uint64]*vm.Thread
	answered map[question]int
}

// landmark is step number index, from 0. It is the thread's next once so many steps have been taken.
type landmark struct {
	*vm.Landmark
	from, index int
}

// Answers to one question come in order. Those to different questions need none.
type question struct {
	op     outside.Op
	name   string
	handle int
}

func questionIn(r outside.Request) question { return question{r.Op, r.Name, r.Handle} }

// NewPlayer returns a player. Describe names a thread and its place, and depart must end the run.
func NewPlayer(rec *recording.Recording, describe func(*vm.Thread, uint32) string, depart func()) *Player {
	p := &Player{
		recording: rec, describe: describe, depart: depart, landmarks: map[uint64][]landmark{}, answers: map[question][]outside.Answer{},
		state: State{cursor: rec.Steps(), poised: map[uint64]*vm.Thread{}, answered: map[question]int{}},
	}
	for _, e := range rec.Answers {
		p.answers[questionIn(e.Request)] = append(p.answers[questionIn(e.Request)], e.Answer)
	}
	p.findLandmarks()
	p.advance()
	return p
}

// findLandmarks makes two passes, so that it need not keep track of every thread.
func (p *Player) findLandmarks() {
	each := func(visit func(index int, step recording.Step, mark *vm.Landmark)) {
		cursor := p.recording.Steps()
		for index := 0; ; index++ {
			step, ok := cursor.Next()
			if !ok {
				return
			}
			visit(index, step, vm.ParseLandmark(code.Effect(step.Kind), step.Note))
		}
	}
	after := map[uint64]int{}
	each(func(_ int, step recording.Step, mark *vm.Landmark) {
		if mark != nil {
			after[step.Thread] = 0
		}
	})
	if len(after) == 0 {
		return
	}
	each(func(index int, step recording.Step, mark *vm.Landmark) {
		if from, followed := after[step.Thread]; followed {
			if after[step.Thread] = index + 1; mark != nil {
				p.landmarks[step.Thread] = append(p.landmarks[step.Thread], landmark{mark, from, index})
			}
		}
	})
}

func (p *Player) advance() {
	s := &p.state
	s.next, s.more = s.cursor.Next()
	p.over.Store(!s.more)
}

// Landmark is for vm.Guide.
func (p *Player) Landmark(thread uint64) *vm.Landmark {
	marks, taken := p.landmarks[thread], p.state.taken
	if i := sort.Search(len(marks), func(i int) bool { return marks[i].index >= taken }); i < len(marks) && marks[i].from <= taken {
		return marks[i].Landmark
	}
	return nil
}

// Release is for vm.Guide.
func (p *Player) Release(t *vm.Thread) bool {
	defer delete(p.state.poised, t.Number)
	return p.state.poised[t.Number] != nil
}

// Cut reports whether the recorded run was ended while threads could still run.
func (p *Player) Cut() bool { return p.recording.End == nil || p.recording.End.Cut }

// Over reports whether every step has been taken.
func (p *Player) Over() bool { return p.over.Load() }

// Begin is for vm.Sequencer.
func (p *Player) Begin(t *vm.Thread, step *vm.Step) bool {
	s := &p.state
	p.actor = t
	switch {
	case p.departure.Load() != nil:
	case !s.more && !p.Cut() && (step.Effect == code.Peeks || step.Effect == code.Coordinates):
		return true // it must be about to wait for ever, which is no step
	case !s.more && !p.Cut():
		p.fail(step, "%s, after the end of the recording", step.Effect.Verb())
	case !s.more || s.next.Thread != t.Number:
	case s.next.Kind != uint8(step.Effect) || s.next.Line != step.Line:
		p.fail(step, "%s, but in the recording it %s", step.Effect.Verb(), recorded(s.next))
	default:
		step.Note, step.Replayed = s.next.Note, true
		return true
	}
	s.poised[t.Number] = t
	return false
}

func recorded(step recording.Step) string {
	if step.Line == 0 {
		return code.Effect(step.Kind).Verb()
	}
	return fmt.Sprintf("%s at line %d", code.Effect(step.Kind).Verb(), step.Line)
}

// End is for vm.Sequencer.
func (p *Player) End(step *vm.Step, taken bool) []*vm.Thread {
	s := &p.state
	switch {
	case step.Departure != "":
		p.fail(step, "%s, but %s", step.Effect.Verb(), step.Departure)
	case !taken:
	case !step.Replayed:
		p.fail(step, "%s, after the end of the recording", step.Effect.Verb())
	default:
		s.taken++
		p.advance()
		return p.release()
	}
	return nil
}

func (p *Player) release() (due []*vm.Thread) {
	s := &p.state
	if s.more {
		if p.due[0] = s.poised[s.next.Thread]; p.due[0] == nil {
			return nil
		}
		delete(s.poised, s.next.Thread)
		return p.due[:]
	}
	if !p.Cut() {
		for _, number := range slices.Sorted(maps.Keys(s.poised)) {
			due = append(due, s.poised[number])
		}
		clear(s.poised)
	}
	return due
}

func (p *Player) fail(step *vm.Step, format string, args ...any) {
	p.Depart(p.describe(p.actor, step.Site) + " " + fmt.Sprintf(format, args...))
}

// Depart ends the replay, unless it has departed already.
func (p *Player) Depart(reason string) {
	if p.departure.CompareAndSwap(nil, &Departure{p.state.taken + 1, reason}) {
		p.depart()
	}
}

// CameToRest is told that no thread can run, which is a departure if steps are left.
func (p *Player) CameToRest() {
	if s := &p.state; s.more {
		p.Depart(fmt.Sprintf("in the recording thread %d %s, but here it does not get that far", s.next.Thread, recorded(s.next)))
	}
}

// Departure returns nil while the replay has kept to its recording.
func (p *Player) Departure() *Departure { return p.departure.Load() }

// Do is for outside.World.
func (p *Player) Do(request outside.Request) outside.Answer {
	p.mu.Lock()
	defer p.mu.Unlock()
	q := questionIn(request)
	if i := p.state.answered[q]; i < len(p.answers[q]) {
		p.state.answered[q]++
		return p.answers[q][i]
	}
	// The recorded run can have ended, or the thread been interrupted, while a slow request was open.
	mayBeOpen := []outside.Op{outside.Open, outside.Read, outside.Write, outside.Spawn, outside.Await, outside.Shutdown}
	if !slices.Contains(mayBeOpen, request.Op) {
		p.Depart(fmt.Sprintf("the program asks the system for `%s`, and the recording has no answer", request.Op))
	}
	return outside.Answer{Error: outside.Error{Errno: 5, Text: "not in the recording"}}
}

func (s State) clone() State {
	s.poised, s.answered = maps.Clone(s.poised), maps.Clone(s.answered)
	return s
}

// Save returns the state for Restore. The world must be stopped.
func (p *Player) Save() State { return p.state.clone() }

// Restore goes back to a state, along with the machine.
func (p *Player) Restore(s State) {
	p.state = s.clone()
	p.over.Store(!s.more)
}
