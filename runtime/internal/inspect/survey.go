package inspect

import (
	"cmp"
	"slices"
	"time"

	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
	"github.com/oztools/oztools/tracer"
)

// SurveyQuery says what a survey gives besides the snapshot.
type SurveyQuery struct {
	// Threads, unless nil, asks for a page of single threads.
	Threads *Query `json:"threads,omitempty"`
	// Queues asks who waits for which lock or variable.
	Queues bool `json:"queues,omitempty"`
}

// Survey is several views of one moment.
type Survey struct {
	Snapshot *tracer.Snapshot `json:"snapshot"`
	// Threads is the page that was asked for, out of Total that match.
	Threads []SurveyedThread `json:"threads,omitempty"`
	Total   int              `json:"total,omitempty"`
	Queues  []Queue          `json:"queues,omitempty"`
}

// SurveyedThread is a thread with the time at which it entered its state.
type SurveyedThread struct {
	tracer.Thread
	Since time.Duration `json:"since"`
}

// Queue is a lock or an unbound variable, with the threads on either side of it.
type Queue struct {
	tracer.Entity
	Kind tracer.WaitKind `json:"kind"`
	// State is that of the first waiter, and empty for a lock that nobody waits for.
	State tracer.State `json:"state,omitempty"`
	// Waiters are the first few of Length, the longest waiting first.
	Waiters []tracer.Ref `json:"waiters,omitempty"`
	Length  int          `json:"length"`
	// Providers are the lock's holder, or some threads that could bind the variable.
	Providers []tracer.Ref `json:"providers,omitempty"`
	// Ended is the holder of a mutex, or the sender of a message, if that thread has ended.
	Ended *tracer.Ref `json:"ended,omitempty"`
}

const (
	maxQueues = 200
	// The searches for all binders and for uncontended locks are left out past these.
	maxSearchedThreads = 5000
	binderSearchTime   = 10 * time.Millisecond
)

// Survey answers a query with one diagnosis, which is most of the cost of each part.
func (in *Inspector) Survey(world *vm.World, open bool, q SurveyQuery) Survey {
	d := diagnose(world, in.binding, open)
	s := Survey{Snapshot: d.snapshot()}
	s.Snapshot.Ports = Ports(world)
	if q.Threads != nil {
		var page []*vm.Thread
		page, s.Total = d.choose(*q.Threads)
		for _, t := range page {
			s.Threads = append(s.Threads, SurveyedThread{d.describe(&group{first: t, count: 1}), time.Duration(t.Stamp)})
		}
	}
	if q.Queues {
		s.Queues = in.queues(d)
	}
	return s
}

// waiters are the threads that wait for one thing.
type waiters struct {
	awaited Word
	first   []*vm.Thread
	count   int
}

func (w *waiters) add(t *vm.Thread) {
	w.count++
	at, _ := slices.BinarySearchFunc(w.first, t, func(a, b *vm.Thread) int {
		return cmp.Or(cmp.Compare(a.Stamp, b.Stamp), cmp.Compare(a.Number, b.Number))
	})
	if at < maxParties {
		w.first = slices.Insert(w.first[:min(len(w.first), maxParties-1)], at, t)
	}
}

// gatherWaiters bounds each class apart, so that a crowd of the idle hides no hang.
func (d *diagnosis) gatherWaiters() (all []*waiters) {
	byWord := map[Word]*waiters{}
	var locks, variables [stuck + 1]int
	for t := range d.world.Threads() {
		listed := &variables[d.of(t).class]
		if t.Blocked() == ring.OnLock {
			listed = &locks[d.of(t).class]
		} else if t.Blocked() != ring.OnValue {
			continue
		}
		awaited := store.Deref(d.awaited(t)[0])
		key := awaited
		if wait, found := coordinationOf(t); found {
			key = wait.Entity
		}
		w := byWord[key]
		if w == nil {
			if *listed == maxQueues {
				continue
			}
			*listed++
			w = &waiters{awaited: awaited}
			byWord[key], all = w, append(all, w)
		}
		w.add(t)
	}
	slices.SortFunc(all, func(a, b *waiters) int {
		return cmp.Or(cmp.Compare(interest(d.of(a.first[0]).class), interest(d.of(b.first[0]).class)),
			cmp.Compare(b.count, a.count), cmp.Compare(a.first[0].Number, b.first[0].Number))
	})
	return all
}

func (in *Inspector) queues(d *diagnosis) (queues []Queue) {
	small, began := d.world.ThreadSlots() <= maxSearchedThreads, time.Now()
	contended := map[uint64]bool{}
	for _, w := range d.gatherWaiters() {
		first := d.describe(&group{first: w.first[0], count: 1})
		if first.Wait == nil {
			continue
		}
		q := Queue{Entity: first.Wait.Entity, Kind: first.Wait.Kind, State: first.State, Waiters: d.refs(w.first), Length: w.count, Ended: first.Wait.Ended()}
		if wait, found := coordinationOf(w.first[0]); found && q.Kind == tracer.ForFact && w.count > 1 {
			q.Name = "facts in " + nameCoordinator(d.world, w.first[0], wait.Entity, wait.Site) // their patterns can differ
		}
		if q.Kind == tracer.ForLock {
			contended[q.ID] = true
		} else if small && q.Kind != tracer.ForPort && time.Since(began) < binderSearchTime {
			_, binders := in.Parties(d.world, w.awaited)
			q.Providers = d.refs(binders)
		}
		if len(q.Providers) == 0 && first.Wait.Provider != nil {
			q.Providers = []tracer.Ref{*first.Wait.Provider}
		}
		queues = append(queues, q)
	}
	if !small {
		return queues
	}
	for t := range d.world.Threads() {
		for _, lock := range heldLocks(d.world, t) {
			if !contended[lock.ID] {
				queues = append(queues, Queue{Entity: lock, Kind: tracer.ForLock, Providers: []tracer.Ref{d.ref(t)}})
			}
		}
	}
	return queues
}

func (d *diagnosis) refs(threads []*vm.Thread) (refs []tracer.Ref) {
	for _, t := range threads {
		refs = append(refs, d.ref(t))
	}
	return refs
}
