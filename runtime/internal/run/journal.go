package run

import (
	"hash/maphash"
	"io"
	"maps"
	"slices"
	"sync"

	"github.com/oztools/oztools/runtime/internal/lib/outside"
)

// Passage says how a run that can go back treats the world outside.
type Passage uint8

// The passages.
const (
	// Forward gives the answers of the first time and hides what has been shown, for as long as the program does the same.
	Forward Passage = iota
	// Again is for a search of the past, which must have no effect at all.
	Again
	// Aside is for the debugger's own evaluations, which are no part of the program's history.
	Aside
)

// journal keeps a run that has gone back from doing or showing anything twice.
type journal struct {
	world    outside.World
	replays  bool // the world is a recording, which goes back by itself
	departed func()
	seed     maphash.Seed

	mu      sync.Mutex
	passage Passage
	entries []entry
	first   int  // the number of entries[0]
	at      Mark // how far the program has come
}

// entry is a request with its answer, or some output.
type entry struct {
	hash   uint64
	answer *outside.Answer
}

// Mark is how much a run has asked and written.
type Mark struct {
	// Bytes is the memory that it takes to remember all that.
	Bytes   int64
	entries int
}

func (j *journal) pass(e entry) {
	const entryBytes, answerBytes = 24, 160
	size := entryBytes
	if e.answer != nil {
		size += answerBytes + len(e.answer.Data)
		for _, text := range e.answer.Texts {
			size += len(text)
		}
	}
	j.at = Mark{j.at.Bytes + int64(size), j.at.entries + 1}
}

// recall returns what happened here the first time, if that was the same.
func (j *journal) recall(hash uint64) (e entry, known bool, passage Passage) {
	j.mu.Lock()
	defer j.mu.Unlock()
	switch next := j.at.entries - j.first; {
	case j.passage == Aside || next >= len(j.entries):
	case j.entries[next].hash == hash:
		e, known = j.entries[next], true
		j.pass(e)
	case j.passage == Forward:
		j.entries = j.entries[:next]
		j.departed()
	}
	return e, known, j.passage
}

func (j *journal) add(e entry) {
	j.locked(func() {
		j.entries = append(j.entries, e)
		j.pass(e)
	})
}

func (j *journal) hashOf(r outside.Request) uint64 {
	if r.Op == outside.Observe {
		r.Number = 0 // a measurement differs each time
	}
	return maphash.Bytes(j.seed, r.Data) ^ maphash.Comparable(j.seed, struct {
		op     outside.Op
		name   string
		handle int
		number int64
	}{r.Op, r.Name, r.Handle, r.Number})
}

func (j *journal) Do(request outside.Request) outside.Answer {
	var passage Passage
	j.locked(func() { passage = j.passage })
	if request.Op == outside.Shutdown || j.replays != (passage == Aside) {
		return j.world.Do(request)
	}
	hash := j.hashOf(request)
	if e, known, _ := j.recall(hash); known {
		return *e.answer
	} else if passage != Forward {
		return outside.Answer{Error: outside.Invalid()}
	}
	answer := j.world.Do(request)
	j.add(entry{hash, &answer})
	return answer
}

// isNew reports whether output is to be shown.
func (j *journal) isNew(text []byte) bool {
	hash := maphash.Bytes(j.seed, text)
	_, known, passage := j.recall(hash)
	if !known && passage == Forward {
		j.add(entry{hash: hash})
	}
	return !known && passage != Again
}

type firstTimeWriter struct {
	journal *journal
	out     io.Writer
}

func (w firstTimeWriter) Write(text []byte) (int, error) {
	if w.journal.isNew(text) {
		return w.out.Write(text)
	}
	return len(text), nil
}

// KeepJournal lets a run that has not started go back. Departed is told if the program
// then asks or writes something else than it did the first time. It must not use the run.
func (r *Run) KeepJournal(departed func()) {
	j := &journal{world: r.env.Outside, replays: r.Replaying(), departed: departed, seed: maphash.MakeSeed()}
	if j.world == nil {
		j.world = outside.NewHost(r.env.Dir, r.env.Stdin)
	}
	r.journal, r.env.Outside = j, j
	r.env.Stdout, r.env.Stderr = firstTimeWriter{j, r.env.Stdout}, firstTimeWriter{j, r.env.Stderr}
}

func (j *journal) locked(act func()) {
	j.mu.Lock()
	defer j.mu.Unlock()
	act()
}

// SetPassage returns the one that it replaces.
func (r *Run) SetPassage(passage Passage) (previous Passage) {
	r.journal.locked(func() { previous, r.journal.passage = r.journal.passage, passage })
	return previous
}

// Mark returns how far the run has come.
func (r *Run) Mark() (at Mark) {
	r.journal.locked(func() { at = r.journal.at })
	return at
}

// ForgetAfter makes what follows a mark happen anew.
func (r *Run) ForgetAfter(at Mark) {
	j := r.journal
	j.locked(func() { j.entries = j.entries[:min(at.entries-j.first, len(j.entries))] })
}

// ForgetBefore lets go of what came before a mark, to which the run will not go back.
func (r *Run) ForgetBefore(at Mark) {
	j := r.journal
	j.locked(func() {
		count := at.entries - j.first
		clear(j.entries[:count])
		j.entries, j.first = j.entries[count:], at.entries
	})
}

// Save returns a function that puts the run back as it is now, to go with a checkpoint of its machine.
func (r *Run) Save() (restore func()) {
	r.console.mu.Lock()
	findings, hangs := slices.Clone(r.findings), maps.Clone(r.hangs)
	r.console.mu.Unlock()
	at, restoreEnv, restoreReplay := r.Mark(), r.env.Save(), func() {}
	if r.Replaying() {
		state := r.replay.Save()
		restoreReplay = func() { r.replay.Restore(state) }
	}
	return func() {
		r.console.after(func() { r.findings, r.hangs = slices.Clone(findings), maps.Clone(hangs) })
		r.journal.locked(func() { r.journal.at = at })
		restoreEnv()
		restoreReplay()
	}
}
