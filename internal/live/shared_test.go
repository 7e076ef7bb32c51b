package live

import (
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

func TestSharedCostsATenth(t *testing.T) {
	synctest.Test(t, func(t *testing.T) { // on a virtual clock
		const cost, viewers, rounds = 50 * time.Millisecond, 30, 20
		made, begun := 0, time.Now()
		handle := Shared(func() any {
			time.Sleep(cost)
			made++
			return made
		})
		var all sync.WaitGroup
		for range viewers {
			all.Go(func() {
				peer, seen := &Peer{}, []*Document{}
				for range rounds {
					reply, err := handle(t.Context(), peer, nil)
					if err != nil || slices.Contains(seen, reply.(*Document)) {
						t.Errorf("got a reply again, or %v", err)
						return
					}
					seen = append(seen, reply.(*Document))
				}
			})
		}
		all.Wait()
		if elapsed := time.Since(begun); made != rounds || time.Duration(made-1)*cost*costShare > elapsed {
			t.Errorf("%d replies were made in %s", made, elapsed)
		}
	})
}
