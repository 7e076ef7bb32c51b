package tracefile

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/oztools/oztools/internal/ring"
)

func newTestWriter(out io.Writer) *Writer {
	return NewWriter(out, Header{Workers: 2, SiteBits: 10}, func(site uint32) Site { return Site{Position: Position{"a.oz", int(site), 1}} })
}

func readAll(data []byte) (r *Reader, events []ring.Event, err error) {
	if r, err = NewReader(bytes.NewReader(data)); err != nil {
		return nil, nil, err
	}
	for {
		_, e, err := r.Next()
		if errors.Is(err, io.EOF) {
			return r, events, nil
		} else if err != nil {
			return r, events, err
		}
		events = append(events, e)
	}
}

func drawEvent(t *rapid.T) ring.Event {
	e := ring.Event{
		Kind:   ring.Kind(rapid.IntRange(1, int(ring.AllocationSampled)).Draw(t, "kind")),
		Thread: rapid.Uint64().Draw(t, "thread"), Site: rapid.Uint32Max(1023).Draw(t, "site"),
	}
	if 1<<e.Kind&withIdentity != 0 {
		e.Object = rapid.Uint64().Draw(t, "identity")
	} else if 1<<e.Kind&withObject != 0 {
		e.Object = rapid.Uint64Max(1023).Draw(t, "object")
	}
	if 1<<e.Kind&(withValue|withPeer) != 0 {
		e.Value = rapid.Uint64().Draw(t, "value")
	}
	return e
}

func TestBatchesComeBackMergedByTime(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var file bytes.Buffer
		w := newTestWriter(&file)
		var rings [3][]ring.Event
		drain := func(worker int) { w.Events(worker, rings[worker]); rings[worker] = nil }
		events, now := rapid.SliceOf(rapid.Custom(drawEvent)).Draw(t, "events"), int64(0)
		for i := range events {
			now += rapid.Int64Range(1, 1<<40).Draw(t, "step")
			events[i].Time = now
			worker := rapid.IntRange(0, 2).Draw(t, "worker")
			rings[worker] = append(rings[worker], events[i])
			switch rapid.IntRange(0, 9).Draw(t, "then") {
			case 1, 2:
				drain(worker)
			case 3:
				drain(2)
				drain(0)
				drain(1)
				w.Barrier()
			}
		}
		for worker := range rings {
			drain(worker)
		}
		w.End()
		r, got, err := readAll(file.Bytes())
		if err != nil || !r.Complete || !slices.Equal(got, events) {
			t.Fatalf("read %v, %v", got, err)
		}
		for _, e := range events {
			if e.Site != 0 && r.Site(e.Site).Line != int(e.Site) {
				t.Fatalf("site %d is %+v", e.Site, r.Site(e.Site))
			}
		}
	})
}

// sample returns a trace of three batches, with the offsets at which its header and each batch end.
func sample() (data []byte, ends []int) {
	var file bytes.Buffer
	w := newTestWriter(&file)
	for i := range int64(3) {
		ends = append(ends, file.Len())
		w.Events(int(i), []ring.Event{{Kind: ring.ThreadRunning, Time: i + 1, Thread: 1, Site: uint32(i + 1)}})
	}
	ends = append(ends, file.Len())
	w.End()
	return file.Bytes(), ends
}

func TestACutTraceIsReadToItsLastWholeRecord(t *testing.T) {
	data, ends := sample()
	for size := ends[0]; size < len(data); size++ {
		whole, _ := slices.BinarySearch(ends[1:], size+1)
		if r, events, err := readAll(data[:size]); err != nil || r.Complete || len(events) != whole {
			t.Errorf("cut at %d: %d events, want %d; %v", size, len(events), whole, err)
		}
	}
}

func TestEveryChangedByteIsNoticed(t *testing.T) {
	data, _ := sample()
	for i := range data {
		want := ErrDamaged
		if i < len(magic) {
			want = ErrForeign
		} else if i < len(magic)+2 {
			want = ErrNewer
		}
		changed := slices.Clone(data)
		changed[i] ^= 0x10
		if _, _, err := readAll(changed); !errors.Is(err, want) {
			t.Errorf("byte %d: %v, want %v", i, err, want)
		}
	}
}

func TestRecordsWithGoodChecksumsAndBadContents(t *testing.T) {
	for name, record := range map[string]string{
		"unknown worker":    "E\x03\x02",
		"unknown kind":      "E\x00\x1f",
		"half an event":     "E\x00\x42",
		"time overflows":    "E\x00\x22\xff\xff\xff\xff\xff\xff\xff\xff\xff\x01",
		"negative column":   `S{"id":1,"column":-1}`,
		"state of a legion": "T[" + strings.Repeat("0,", maxItems+1) + "0]",
	} {
		var file bytes.Buffer
		newTestWriter(&file).writeRecord(record[0], []byte(record[1:]))
		if _, _, err := readAll(file.Bytes()); !errors.Is(err, ErrDamaged) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestUnknownRecordsAreSkipped(t *testing.T) {
	var file bytes.Buffer
	w := newTestWriter(&file)
	w.writeRecord('?', []byte("from the future"))
	w.End()
	if r, _, err := readAll(file.Bytes()); err != nil || !r.Complete {
		t.Fatal(err)
	}
}

func BenchmarkEncode(b *testing.B) {
	events := make([]ring.Event, ring.Size)
	for i := range events {
		thread := uint64(i / 4 % 500)
		events[i] = []ring.Event{
			{Kind: ring.ThreadRunning, Thread: thread, Site: 7},
			{Kind: ring.PortSent, Thread: thread, Site: 9, Object: thread<<10 | 3, Value: 1},
			{Kind: ring.ThreadWoken, Thread: thread + 1, Site: 9, Value: thread},
			{Kind: ring.ThreadBlocked, Thread: thread, Site: 7, Object: thread<<10 | 3, Value: uint64(ring.OnPort)},
		}[i%4]
		events[i].Time = int64(i)
	}
	w := newTestWriter(io.Discard)
	for b.Loop() {
		w.Events(0, events)
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(events)), "ns/event")
}
