package run

import (
	"slices"

	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// Growing returns the latest browsed values that have not been printed, as they now stand.
func (r *Run) Growing() (values []string) {
	const maxValues, maxBytes = 16, 256 << 10
	if !r.env.HasBrowsed() {
		return nil
	}
	r.machine.Pause(func(world *vm.World) {
		for _, b := range slices.Backward(r.env.Browsed(world)) {
			if !b.Printed() && len(values) < maxValues {
				values = append(values, world.Print(b.Pin.Word, store.PrintOptions{Bytes: maxBytes}))
			}
		}
	})
	slices.Reverse(values)
	return values
}
