package heap

import (
	"runtime"
	"testing"
)

// A last call with no arguments views the words just past a full stack.
func TestEmptyViewPastAnArrayHoldsNoPointer(t *testing.T) {
	_, backing := new(pool).aligned(8)
	if view := AddrOf(&backing[0]).Plus(len(backing)).Words(0); view != nil {
		t.Errorf("the view points to %p", view)
	}
	runtime.KeepAlive(backing)
}
