package tracer

import (
	"fmt"
	"slices"
)

// IsCoordination reports whether the wait has one of the kinds whose Name is a phrase,
// or is for a mutex whose holder has ended. Any other wait for a mutex reads as one for a lock.
func (w *Wait) IsCoordination() bool { return w.Kind.IsCoordination() || w.abandoned() }

// IsCoordination reports whether the kind is a wait for a fact, a permit, a signal, a message, a thread's end, a space or a choice.
func (k WaitKind) IsCoordination() bool {
	return k == ForFact || k == ForPermit || k == ForSignal || k == ForMessage || k == ForEnd || k == ForSpace || k == ForChoice
}

func (w *Wait) abandoned() bool { return w.LetGo != nil && w.LetGo.How == Ended }

// Ended returns the only thread that could have ended the wait, if that thread has ended.
func (w *Wait) Ended() *Ref {
	if !w.abandoned() {
		return nil
	}
	return &w.LetGo.Thread
}

// verb is what a provider would do. It is empty where the wait's name says who that is.
func (w *Wait) verb() string {
	return map[WaitKind]string{ForFact: "assert", ForPermit: "release", ForSignal: "send"}[w.Kind]
}

// Prospect says who could end a wait of which IsCoordination holds, as in ", which Cook#2 could release". It can be empty.
func (w *Wait) Prospect() string {
	switch {
	case w.abandoned() && w.Kind == ForLock:
		return ", held by " + w.LetGo.Thread.Name + ", which has ended"
	case w.abandoned():
		return ", which has ended"
	case w.Provider != nil && w.verb() != "":
		return ", which " + w.Provider.Name + " could " + w.verb()
	}
	return ""
}

// explainCoordination completes the finding for a stuck thread.
func explainCoordination(f *Finding, t *Thread) {
	w := t.Wait
	switch gone := w.LetGo; {
	case w.abandoned() && w.Kind == ForLock:
		f.Message += ", whose holder " + gone.Thread.Name + " ended without releasing it"
		f.Hint = "release it on every path, in a `finally`"
		f.Related = append(f.Related, noted(gone.Place, gone.Thread.Name+" acquired it here"))
	case w.abandoned():
		f.Message += ", which has ended"
		f.Hint = "it must call Mailbox.produce once for each message that is received from it"
	case gone != nil:
		f.Message += ", which was sent before the wait began"
		f.Hint = "a condition does not keep a signal: set a flag inside the mutex, and wait only while it is not set"
		f.Related = append(f.Related, noted(gone.Place, gone.Thread.Name+" signalled here, when no thread was waiting"))
	case w.Provider != nil && w.verb() != "":
		f.Message += fmt.Sprintf(", which only the idle %s could %s", w.Provider.Name, w.verb())
		f.Hint = w.Provider.Name + " is waiting for more to do; check that it does so in every case"
	case w.Provider != nil && w.Kind == ForEnd:
		f.Message += ", which is idle"
		f.Hint = w.Provider.Name + " is waiting for more to do; tell it to stop before joining it"
	case w.Provider != nil:
		f.Message += ", but " + w.Provider.Name + " is idle"
		f.Hint = w.Provider.Name + " is waiting for more to do; check that it gives an answer in every case"
	case w.Kind == ForFact:
		f.Message += ", which no other thread can assert"
		f.Hint = "call Facts.close when there are no more facts, or use Facts.readNow or Facts.takeNow"
	case w.Kind == ForPermit:
		f.Message += ", which no other thread can release"
		f.Hint = "release it once for each acquire, in a `finally`"
	case w.Kind == ForSignal:
		f.Message += ", which no other thread can send"
		f.Hint = "signal after every change that a thread may wait for; Condition.broadcast wakes them all"
	default:
		f.Message += ", which no other thread can send"
		f.Hint = "check how many messages are expected, and that they are sent to this thread"
	}
}

func coordinationDeadlockHint(cycle []*Thread) string {
	if slices.ContainsFunc(cycle, func(t *Thread) bool { return t.Wait.Kind != ForFact && t.Wait.Kind != ForPermit }) {
		return "one of them must do what the other waits for, before it waits itself"
	}
	return "take them in one order everywhere, or let fewer threads compete for them at a time"
}
