package tracer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/oztools/oztools/internal/finding"
)

const (
	maxBystanders = 8
	maxNamed      = 5
)

// Hang is a deadlock or a stuck thread, with the threads behind it.
type Hang struct {
	// Cause is the ID of the entry at its root.
	Cause uint64
	// Key is the same for a hang of the same kind at the same places in a later snapshot.
	Key     string
	Finding Finding
}

// Hangs explains the threads that will never run again, deadlocks first.
func (s *Snapshot) Hangs() []Hang {
	var causes []uint64
	involved := map[uint64][]*Thread{}
	for i := range s.Threads {
		t := &s.Threads[i]
		if t.Wait == nil || t.Wait.Cause == 0 {
			continue
		}
		if involved[t.Wait.Cause] = append(involved[t.Wait.Cause], t); t.Wait.Cause == t.ID {
			causes = append(causes, t.ID)
		}
	}
	var hangs []Hang
	for _, cause := range joinStuck(causes, involved) {
		var roots, bystanders []*Thread
		for _, t := range involved[cause] {
			if t.ID == t.Wait.Cause || t.State == Deadlocked {
				roots = append(roots, t)
			} else {
				bystanders = append(bystanders, t)
			}
		}
		f := explainStuck(roots[0])
		if roots[0].State == Deadlocked {
			f = explainDeadlock(roots)
		} else {
			addFellows(&f, roots)
		}
		for _, t := range roots[:min(len(roots), maxNamed)] {
			f.Related = append(f.Related, t.Chain...)
		}
		addBystanders(&f, bystanders)
		hangs = append(hangs, Hang{cause, key(f), f})
	}
	return hangs
}

// joinStuck makes one cause of those that are stuck on the very same variable.
func joinStuck(causes []uint64, involved map[uint64][]*Thread) (joined []uint64) {
	first := map[uint64]uint64{} // by variable
	for _, cause := range causes {
		t := involved[cause][slices.IndexFunc(involved[cause], func(t *Thread) bool { return t.ID == cause })]
		if t.State == Stuck && t.Wait.ID != 0 && (t.Wait.Kind == ForValue || t.Wait.Kind == ForStream) {
			if other, known := first[t.Wait.ID]; known {
				involved[other] = append(involved[other], involved[cause]...)
				continue
			}
			first[t.Wait.ID] = cause
		}
		joined = append(joined, cause)
	}
	return joined
}

// addFellows extends the finding about the first of some threads to the others, which wait for the same variable.
func addFellows(f *Finding, stuck []*Thread) {
	if len(stuck) == 1 {
		return
	}
	names := []string{stuck[0].Name}
	for _, t := range stuck[1:] {
		if f.Places = append(f.Places, noted(t.Place, t.note())); len(names) < maxNamed {
			names = append(names, t.Name)
		}
		if t.TopLevel {
			f.Severity = finding.Error
		}
	}
	if more := len(stuck) - len(names); more > 0 {
		names = append(names, fmt.Sprintf("%d more", more))
	}
	f.Message = joinWithAnd(names) + " wait" + strings.TrimPrefix(f.Message, stuck[0].Name+" waits")
}

func key(f Finding) string {
	parts := []string{string(f.Kind)}
	for _, p := range f.Places {
		parts = append(parts, p.String())
	}
	slices.Sort(parts)
	return strings.Join(slices.Compact(parts), "\n")
}

func explainDeadlock(cycle []*Thread) Finding {
	f := Finding{Kind: finding.Deadlock, Severity: finding.Error}
	cycle, repeats := firstOfAlike(cycle)
	if repeats > 0 {
		note := fmt.Sprintf("there are %d such deadlocks, at the same places", repeats+1)
		f.Related = append(f.Related, Place{Note: note})
	}
	var names []string
	var threads, onLocks int
	for _, t := range cycle {
		f.Places = append(f.Places, noted(t.Place, t.note()))
		if threads += t.Count; len(names) < maxNamed {
			names = append(names, t.Name)
		}
		if t.Wait.Kind == ForLock {
			onLocks++
		}
	}
	if more := threads - len(names); more > 0 {
		names = append(names, fmt.Sprintf("%d more", more))
	}
	f.Message = joinWithAnd(names) + " wait for each other"
	first := cycle[0]
	switch {
	case slices.ContainsFunc(cycle, func(t *Thread) bool { return t.Wait.IsCoordination() }) && onLocks == 0:
		f.Hint = coordinationDeadlockHint(cycle)
	case first.Wait.Provider.ID == first.ID:
		f.Message = first.Name + " waits for itself"
		f.Hint = "a port's thread cannot answer its own request: call the code directly, or wait in a new thread"
	case onLocks == len(cycle) && threads == 2:
		f.Hint = "take the two locks in the same order everywhere"
	case onLocks == len(cycle):
		f.Hint = "put the locks in one order, and take them in that order everywhere"
	case onLocks > 0:
		f.Hint = "leave the lock before waiting for a thread that needs it"
	default:
		f.Hint = "one of them must bind its result before it waits for the other's, or do its waiting in a new thread"
	}
	return f
}

// firstOfAlike picks one circle from entries that stand for several separate ones at
// the same places, and counts the others. If they are one tangle, it returns them all.
func firstOfAlike(entries []*Thread) (circle []*Thread, repeats int) {
	inCircle := map[uint64]bool{}
	for t := entries[0]; !inCircle[t.ID]; {
		next := slices.IndexFunc(entries, func(e *Thread) bool { return t.Wait.Provider != nil && e.ID == t.Wait.Provider.ID })
		if next < 0 || t.Count > 1 {
			return entries, 0
		}
		inCircle[t.ID], t = true, entries[next]
	}
	var others int
	for _, t := range entries {
		switch {
		case inCircle[t.ID]:
			circle = append(circle, t)
		case t.Wait.Provider == nil || inCircle[t.Wait.Provider.ID]:
			return entries, 0
		default:
			others += t.Count
		}
	}
	for _, t := range entries {
		if others%len(circle) != 0 || !slices.ContainsFunc(circle, func(c *Thread) bool { return c.Place == t.Place }) {
			return entries, 0
		}
	}
	return circle, others / len(circle)
}

func explainStuck(t *Thread) Finding {
	w := t.Wait
	f := Finding{Kind: finding.Stuck, Severity: finding.Warning, Places: []Place{noted(t.Place, t.note())}}
	if t.TopLevel {
		f.Severity = finding.Error
	}
	f.Message = t.Name + " waits for ever for " + w.Name
	switch {
	case w.Kind == ForSpace || w.Kind == ForChoice:
		explainSpace(&f, t)
	case w.IsCoordination():
		explainCoordination(&f, t)
	case w.Kind == ForResume:
		f.Message, f.Hint = t.Name+" is suspended, and no thread can resume it", "call Thread.resume on it"
	case w.Kind == ForNeed:
		f.Message = t.Name + " waits for ever for " + w.Name + " to be needed"
		f.Hint = "no other thread can use it; call WaitNeeded in a thread of its own"
	case w.Kind == ForLock:
		f.Message += ", which the idle " + w.Provider.Name + " holds"
		f.Hint = "leave the lock before waiting for the next message"
	case w.Kind == ForPort:
		f.Message = t.Name + " waits for ever for a message on " + w.Name
		f.Hint = "no thread will send another; check how many are expected, or read the port in a thread of its own"
	case w.Provider != nil:
		f.Message += ", which only the idle " + w.Provider.Name + " can reach"
		f.Hint = w.Provider.Name + " is waiting for more to do; check that it gives an answer in every case"
	case w.Domain != "":
		f.Message += ", which its constraints leave at " + w.Domain
		f.Hint = "constraints only narrow a domain; to try each value, call FD.distribute in a script, and give that to SearchOne or SearchAll"
	case w.ReadOnly && w.Kind != ForStream:
		f.Message += ", a read-only view of a variable that no other thread can bind"
		f.Hint = "bind the variable that the view was made from; unifying with the view only waits"
	case w.Kind == ForStream:
		f.Message += ", which no other thread can bind"
		f.Hint = "if this is a stream, its producer must end it with nil, and must not be this same thread further on"
	default:
		f.Message += ", which no other thread can bind"
		f.Hint = "bind it on every path before this point, or in a thread of its own"
	}
	if w.LetGo != nil && !w.IsCoordination() {
		explainLetGo(&f, t)
	}
	if w.Declared.Line > 0 && w.Kind != ForLock {
		f.Related = append(f.Related, w.Declared)
	}
	if !t.TopLevel && t.Origin.Line > 0 {
		f.Related = append(f.Related, noted(t.Origin, t.Name+" was created here"))
	}
	return f
}

func explainLetGo(f *Finding, t *Thread) {
	gone, name := t.Wait.LetGo, t.Wait.Name
	var story string
	switch line := gone.Place.Line; gone.How {
	case PassedOver:
		story, f.Hint = fmt.Sprintf("it went on at line %d without binding it", line), "bind it in this branch too"
	case Abandoned:
		story = fmt.Sprintf("it stopped reading its port at line %d", line)
		f.Hint = "go on with the rest of the messages in this clause too"
	case Unwound:
		story = fmt.Sprintf("an exception at line %d took it past the binding", line)
		f.Hint = "bind it in a `finally`, or in the `catch` that takes the exception"
	default:
		story = "it died of the exception above"
		f.Hint = "mend the exception; or catch it and pass it on with Value.failed, so that readers raise it too"
	}
	note := fmt.Sprintf("the last thread that could bind %s was %s; %s", name, gone.Thread.Name, story)
	f.Related = append(f.Related, noted(gone.Place, note))
}

func addBystanders(f *Finding, bystanders []*Thread) {
	var listed, unlisted int
	for _, t := range bystanders {
		if t.TopLevel {
			f.Severity = finding.Error
		}
		if listed++; listed > maxBystanders && !t.TopLevel {
			unlisted += t.Count
			continue
		}
		note := fmt.Sprintf("%s waits for %s, behind %s%s", t.Name, t.Wait.Name, t.Wait.Provider.Name, t.others())
		f.Related = append(f.Related, noted(t.Place, note))
	}
	if unlisted > 0 {
		f.Related = append(f.Related, Place{Note: fmt.Sprintf("and %d more threads wait behind these", unlisted)})
	}
}
