package ring_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/oztools/oztools/internal/ring"
)

func TestRingAgreesWithASlice(t *testing.T) {
	bursts := rapid.SampledFrom([]int{0, 1, 7, ring.Size / 2, ring.Size - 1, ring.Size, ring.Size + 1})
	rapid.Check(t, func(t *rapid.T) {
		var r ring.Ring
		var history []ring.Event
		var drained int
		for _, burst := range rapid.SliceOfN(bursts, 1, 6).Draw(t, "bursts") {
			for range burst {
				history = append(history, ring.Event{Time: int64(len(history))})
				*r.Next() = history[len(history)-1]
			}
			lost := max(len(history)-ring.Size, 0)
			if recent, overwritten := r.Recent(nil); !slices.Equal(recent, history[lost:]) || overwritten != uint64(lost) {
				t.Fatalf("of %d events, %d are recent and %d overwritten", len(history), len(recent), overwritten)
			}
			if r.Full() != (len(history)-drained >= ring.Size) {
				t.Fatalf("Full is %v with %d events not drained", r.Full(), len(history)-drained)
			}
			if rapid.Bool().Draw(t, "drain") {
				if got, want := r.Drain(nil), history[max(drained, lost):]; !slices.Equal(got, want) {
					t.Fatalf("drained %d events, want %d", len(got), len(want))
				}
				drained = len(history)
			}
		}
	})
}
