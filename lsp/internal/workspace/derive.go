package workspace

import (
	"sync"

	"github.com/oztools/oztools/internal/check"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
)

// Derive returns compute(u), and remembers it for as long as the unit holds. The type T is
// the key, so each use needs a type of its own. The result must depend on nothing but u.
func Derive[T any](u *Unit, compute func(*Unit) T) T {
	key := (*T)(nil)
	once, ok := u.derived.Load(key)
	if !ok {
		once, _ = u.derived.LoadOrStore(key, sync.OnceValue(func() T { return compute(u) }))
	}
	return once.(func() T)()
}

// linked is a result that depends on a unit and on the modules that were loaded for it.
type linked[T any] struct {
	mu     sync.Mutex
	loaded *sync.Map // each path that was asked for, to its *Unit, which may be nil
	result T
}

// DeriveLinked is [Derive] for a result that also depends on what it loads. It is
// remembered for as long as each of those paths leads to the same unit.
func DeriveLinked[T any](s *Snapshot, u *Unit, compute func(load check.Loader) T) T {
	memo := Derive(u, func(*Unit) *linked[T] { return &linked[T]{} })
	memo.mu.Lock()
	defer memo.mu.Unlock()
	if memo.loaded == nil || !s.agreesWith(memo.loaded) {
		loaded := &sync.Map{}
		memo.result = compute(func(path string) (*syntax.Unit, *resolve.Info) {
			loaded.Store(path, s.moduleAt(path))
			return s.Load(path)
		})
		memo.loaded = loaded
	}
	return memo.result
}

func (s *Snapshot) agreesWith(loaded *sync.Map) bool {
	for path, u := range loaded.Range {
		if s.moduleAt(path.(string)) != u.(*Unit) {
			return false
		}
	}
	return true
}

func (s *Snapshot) moduleAt(path string) *Unit {
	if f := s.FileAt(path); f != nil {
		return s.ownUnit(f)
	}
	return nil
}

// Load is the snapshot's [check.Loader].
func (s *Snapshot) Load(path string) (*syntax.Unit, *resolve.Info) {
	if u := s.moduleAt(path); u != nil {
		return u.Tree, u.Info
	}
	return nil, nil
}
