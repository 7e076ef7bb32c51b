package tracer

import (
	"fmt"
	"strings"
)

// Activity says what a thread is doing, as in "holds Left and waits for Right, held by Philosopher#4".
func (t *Thread) Activity() string {
	var text string
	if len(t.Holds) > 0 {
		names := make([]string, len(t.Holds))
		for i, lock := range t.Holds {
			names[i] = lock.Name
		}
		text = "holds " + joinWithAnd(names) + " and "
	}
	w := t.Wait
	if w == nil {
		if t.State == Running {
			return text + "is running"
		}
		return text + "is ready to run"
	}
	switch w.Kind {
	case ForTimer:
		return text + "is in a delay"
	case ForInput:
		return text + "waits for input or output"
	case ForResume:
		return text + "is suspended"
	case ForTurn:
		return text + "has not started"
	case ForNeed:
		return text + "waits until " + w.Name + " is needed"
	case ForPort:
		return text + "waits for a message on " + w.Name
	}
	text += "waits for " + w.Name
	switch {
	case w.IsCoordination():
		text += w.Prospect()
	case w.Provider == nil:
	case w.Kind == ForLock:
		text += ", held by " + w.Provider.Name
	case w.Provider.ID == t.ID:
		text += ", which is in a message that it has not read yet"
	case w.Cause != t.ID || t.State == Deadlocked:
		text += ", which " + w.Provider.Name + " could bind"
	}
	return text
}

// note is a thread's line in a finding.
func (t *Thread) note() string { return t.Title() + " " + t.Activity() + t.others() }

// Title is the thread's name, with its computation space if it is in one.
func (t *Thread) Title() string {
	if t.Space == nil {
		return t.Name
	}
	return t.Name + " (in " + t.Space.Name + ")"
}

func (t *Thread) others() string {
	switch t.Count {
	case 1:
		return ""
	case 2:
		return " (and so does 1 more like it)"
	}
	return fmt.Sprintf(" (and so do %d more like it)", t.Count-1)
}

func noted(p Place, note string) Place {
	p.Note = note
	return p
}

func joinWithAnd(items []string) string {
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}

// maxActivities bounds the places in a report of what every thread was doing.
const maxActivities = 20

// Activities returns a place for each entry that says what it was doing: first
// those that could go on, and apart from them those that were blocked.
func (s *Snapshot) Activities() (active, blocked []Place) {
	unlisted := s.Omitted
	for i := range s.Threads {
		t := &s.Threads[i]
		list := &blocked
		if t.Wait == nil || t.Wait.Kind == ForTimer || t.Wait.Kind == ForInput {
			list = &active
		}
		if len(*list) < maxActivities {
			*list = append(*list, noted(t.Place, t.note()))
		} else {
			unlisted += t.Count
		}
	}
	if unlisted > 0 {
		blocked = append(blocked, Place{Note: fmt.Sprintf("and %d more threads", unlisted)})
	}
	return active, blocked
}
