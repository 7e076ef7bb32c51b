package gcpace

import (
	"runtime"
	"testing"
	"time"
)

const megabyte = 1 << 20

func TestRoomBetweenCollections(t *testing.T) {
	for live, want := range map[uint64]uint64{4: 92, 16: 80, 64: 32, 100: 50, 1600: 1536} {
		if got := live * uint64(percentFor(live*megabyte)) / 100; got != want {
			t.Errorf("%d MB of live data get %d MB of room, want %d", live, got, want)
		}
	}
}

// eventually waits for what the collector does in the background.
func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(5 * time.Minute); !holds(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("%s: the heap stays %+v", what, readHeap())
		}
	}
}

func TestPacing(t *testing.T) {
	t.Setenv("GOGC", "")
	t.Cleanup(Start())
	held := make([]byte, 40*megabyte)
	eventually(t, "the room follows the live data", func() bool {
		runtime.GC()
		h := readHeap()
		return h.live >= 40*megabyte && h.goal > 92*megabyte && h.goal < 104*megabyte
	})

	runtime.KeepAlive(make([]byte, 40*megabyte))
	CollectEarly()
	eventually(t, "the garbage is collected early", func() bool { return readHeap().used < 50*megabyte })
	runtime.KeepAlive(held)
}
