package inspect

import (
	"cmp"
	"slices"
	"time"

	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
	"github.com/oztools/oztools/tracer"
)

const (
	maxEntries = 1000
	// The threads of a deadlock up to this size are listed one by one.
	maxListedCycle = 8
)

// Inspector takes the snapshots of one machine. Only the stopper of the world uses it.
type Inspector struct {
	binding *code.Binding
}

// New returns an inspector for a machine that runs program.
func New(program *code.Program) *Inspector { return &Inspector{program.NewBinding()} }

// Snapshot describes the machine. With open set, code may still be fed to it.
func (in *Inspector) Snapshot(world *vm.World, open bool) *tracer.Snapshot {
	return diagnose(world, in.binding, open).snapshot()
}

func (d *diagnosis) snapshot() *tracer.Snapshot {
	world := d.world
	memory := world.Heap()
	s := &tracer.Snapshot{
		Time: world.Machine.Now(), AtRest: world.AtRest(), Counts: map[tracer.State]int{},
		Heap: tracer.Heap{
			Used: memory.Used, Live: memory.Live, Stacks: memory.Stacks, Allocated: memory.Allocated,
			Collections: memory.Count, Pause: memory.Pause, Lines: allocatingLines(world),
		},
	}
	for _, w := range world.Workers() {
		worker := tracer.Worker{Queued: w.Queued, Idle: w.Idle}
		if w.Thread != nil {
			worker.Thread = w.Thread.Number
		}
		s.Workers = append(s.Workers, worker)
	}
	for _, g := range d.groups() {
		if s.Counts[d.of(g.first).class.state()] += g.count; len(s.Threads) < maxEntries {
			s.Threads = append(s.Threads, d.describe(g))
		} else {
			s.Omitted += g.count
		}
	}
	return s
}

// Describe describes the given threads one by one.
func (in *Inspector) Describe(world *vm.World, open bool, threads []*vm.Thread) []tracer.Thread {
	d := diagnose(world, in.binding, open)
	described := make([]tracer.Thread, len(threads))
	for i, t := range threads {
		described[i] = d.describe(&group{first: t, count: 1})
	}
	return described
}

// Activity says what a blocked thread waits for, without asking who could provide it.
func Activity(world *vm.World, t *vm.Thread) string {
	d := &diagnosis{world: world, verdicts: make([]verdict, world.ThreadSlots())}
	d.of(t).class = waiting
	described := d.describe(&group{first: t, count: 1})
	return described.Activity()
}

// group is threads that differ only in number.
type group struct {
	first *vm.Thread
	count int
	cause *group
}

type groupKey struct {
	class       class
	entry, site uint32
	cause       *group
	cycle       uint64
	only        *vm.Thread
}

// groups sorts every thread into a group, and returns the groups in order of interest.
func (d *diagnosis) groups() []*group {
	var all []*group
	byKey := map[groupKey]*group{}
	groupOf := heap.MakeDense[*group](d.world.Pager(), d.world.ThreadSlots())
	var lastKey groupKey
	var last *group
	join := func(t *vm.Thread, key groupKey) *group {
		key.class, key.entry, key.site = d.of(t).class, t.Entry, d.userSite(t)
		if key != lastKey {
			if lastKey, last = key, byKey[key]; last == nil {
				last = &group{first: t, cause: key.cause}
				byKey[key], all = last, append(all, last)
			}
		}
		if last.count++; t.Number < last.first.Number {
			last.first = t
		}
		groupOf[t.Index()] = last
		return last
	}
	d.groupCycles(join)
	var chain []*vm.Thread
	onChain := &group{}
	for t := range d.world.Threads() {
		if d.of(t).class != stuck && groupOf[t.Index()] == nil {
			join(t, groupKey{})
		}
		// Follow a stuck thread's providers to the root, then hand its cause back down.
		for chain = chain[:0]; t != nil && d.of(t).class == stuck && groupOf[t.Index()] == nil; t = d.provider(t) {
			chain, groupOf[t.Index()] = append(chain, t), onChain
		}
		var cause *group
		if t != nil && groupOf[t.Index()] != nil {
			cause = groupOf[t.Index()].cause
		}
		for _, link := range slices.Backward(chain) {
			if g := join(link, groupKey{cause: cause}); cause == nil {
				cause, g.cause = g, g
			}
		}
	}
	rank := func(g *group) int {
		if g.cause == g && d.of(g.first).class == stuck {
			return 1
		}
		return interest(d.of(g.first).class)
	}
	slices.SortFunc(all, func(a, b *group) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a.first.Number, b.first.Number))
	})
	return all
}

// interest ranks the classes. It leaves 1 for a stuck thread that is behind no other.
func interest(c class) int {
	return [...]int{deadlocked: 0, stuck: 2, running: 3, runnable: 4, waiting: 5, idle: 6}[c]
}

// groupCycles makes one deadlock of those that involve the same places.
func (d *diagnosis) groupCycles(join func(*vm.Thread, groupKey) *group) {
	byCycle := map[int32][]*vm.Thread{}
	for t := range d.world.Threads() {
		if v := d.of(t); v.class == deadlocked {
			byCycle[v.cycle] = append(byCycle[v.cycle], t)
		}
	}
	var cycles [][]*vm.Thread
	byNumber := func(a, b *vm.Thread) int { return cmp.Compare(a.Number, b.Number) }
	for _, members := range byCycle {
		slices.SortFunc(members, byNumber)
		cycles = append(cycles, members)
	}
	slices.SortFunc(cycles, func(a, b []*vm.Thread) int { return byNumber(a[0], b[0]) })
	causes := map[uint64]*group{}
	for _, members := range cycles {
		var signature uint64
		for _, t := range members {
			place := uint64(t.Entry)<<32 | uint64(userSite(d.world.Machine, t))
			signature += place * (place ^ 0x9e3779b97f4a7c15)
		}
		listed := causes[signature] == nil && len(members) <= maxListedCycle
		for _, t := range members {
			key := groupKey{cycle: signature}
			if listed {
				key.only = t
			}
			g := join(t, key)
			if causes[signature] == nil {
				causes[signature] = g
			}
			g.cause = causes[signature]
		}
	}
}

func (d *diagnosis) ref(t *vm.Thread) tracer.Ref {
	return tracer.Ref{ID: t.Number, Name: ThreadName(d.world.Machine.Program, t)}
}

func (d *diagnosis) describe(g *group) tracer.Thread {
	t, m := g.first, d.world.Machine
	entry := tracer.Thread{
		Ref: d.ref(t), Count: g.count, State: d.of(t).class.state(), TopLevel: t.TopLevel,
		Place: PlaceOfThread(m, t), Parent: t.Parent, Holds: heldLocks(d.world, t),
		RunTime: time.Duration(t.RunTime), Allocated: t.Allocated, Chain: operatingChain(d.world, t), Space: spaceOf(m.Program, t),
	}
	if !t.TopLevel {
		entry.Origin = PlaceOf(m.Program, t.Origin)
	}
	if class := d.of(t).class; class == running || class == runnable {
		return entry
	}
	entry.Wait = &tracer.Wait{Kind: d.waitKind(t), Since: time.Duration(t.Stamp)}
	switch t.Blocked() {
	case ring.OnLock:
		f := m.TopFrame(t)
		entry.Wait.Entity = nameLock(d.world, f, f.Offset, d.awaited(t)[0])
	case ring.OnValue, ring.OnNeed:
		if wait, found := coordinationOf(t); found {
			d.describeCoordination(t, wait, entry.Wait)
			break
		}
		if kind := entry.Wait.Kind; kind == tracer.ForSpace || kind == tracer.ForChoice {
			d.describeSpaceWait(t, entry.Wait)
			break
		}
		v := store.Deref(d.awaited(t)[0])
		entry.Wait.Entity = nameAwaited(d.world, t, v)
		entry.Wait.ReadOnly, entry.Wait.Domain = store.IsReadOnly(v), store.DomainText(v)
		if note, ok := store.NoteOn(v); ok && entry.State == tracer.Stuck {
			entry.Wait.LetGo = &tracer.LetGo{
				Thread: tracer.Ref{ID: note.Thread, Name: NameOf(m.Program, note.Thread, note.Entry)},
				How:    [...]tracer.How{tracer.PassedOver, tracer.Abandoned, tracer.Unwound, tracer.Died}[note.Reason],
				Place:  PlaceOf(m.Program, note.Site),
			}
		}
	}
	if provider := d.provider(t); provider != nil {
		ref := d.ref(provider)
		entry.Wait.Provider = &ref
	}
	if g.cause != nil {
		entry.Wait.Cause = g.cause.first.Number
	}
	return entry
}
