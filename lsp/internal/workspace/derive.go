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
	loaded *sync.Map // each path that was asked for, to its *syntax.Unit, which may be nil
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
			tree, info := s.Load(path)
			loaded.Store(path, tree)
			return tree, info
		})
		memo.loaded = loaded
	}
	return memo.result
}

func (s *Snapshot) agreesWith(loaded *sync.Map) bool {
	for path, then := range loaded.Range {
		if now, _ := s.Load(path.(string)); now != then.(*syntax.Unit) {
			return false
		}
	}
	return true
}

// Load is the snapshot's [check.Loader].
func (s *Snapshot) Load(path string) (*syntax.Unit, *resolve.Info) {
	if f := s.FileAt(path); f != nil {
		u := s.ownUnit(f)
		return u.Tree, u.Info
	}
	return nil, nil
}
