package lib

import (
	"maps"
	"slices"
)

// Save returns a function that puts the library's state back as it is now, to go
// with a checkpoint of the machine. No thread may be running, nor any I/O.
func (env *Env) Save() (restore func()) {
	depth, width := env.printDepth.Load(), env.printWidth.Load()
	once, properties := maps.Clone(env.once), maps.Clone(env.properties)
	browsed, browseCount := slices.Clone(env.browsed), env.browseCount
	restoreFiles, restoreWeak := env.descriptors.save(), env.weakItems.save()
	return func() {
		env.mu.Lock()
		defer env.mu.Unlock()
		env.printDepth.Store(depth)
		env.printWidth.Store(width)
		env.once, env.properties = maps.Clone(once), maps.Clone(properties)
		env.browsed, env.browseCount = slices.Clone(browsed), browseCount
		restoreFiles()
		restoreWeak()
	}
}

func (t *descriptorTable) save() (restore func()) {
	standard, streams, next := t.standard, maps.Clone(t.streams), t.next
	var restores []func()
	for _, s := range slices.AppendSeq(slices.Clone(standard), maps.Values(streams)) {
		// Buffered bytes are never overwritten, so they need no copy.
		encoding, pending, last, ended, arrivals := s.encoding, slices.Clip(s.pending), slices.Clone(s.last), s.ended, s.arrivals
		inbox := slices.Clip(s.inbox)
		restores = append(restores, func() {
			s.inbox = inbox
			s.encoding, s.pending, s.last, s.ended, s.arrivals = encoding, pending, slices.Clone(last), ended, arrivals
		})
	}
	return func() {
		t.standard, t.streams, t.next = standard, maps.Clone(streams), next
		for _, restore := range restores {
			restore()
		}
	}
}

func (items *weakItems) save() (restore func()) {
	watches, count, states := maps.Clone(items.watches), items.count, map[*watch]watch{}
	for _, w := range watches {
		states[w] = *w
	}
	return func() {
		items.watches, items.count = maps.Clone(watches), count
		for w, state := range states {
			*w = state
		}
	}
}
