package export

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"time"

	"github.com/oztools/oztools/tracer"
)

const (
	workersProcess = 1
	threadsProcess = 2
	// maxThreadLanes keeps the timeline one that a browser can draw. Later threads show on their workers only.
	maxThreadLanes = 1000
)

// Perfetto writes a timeline in the Trace Event format, which ui.perfetto.dev opens. It
// has a lane for each worker and each thread, and an arrow from each waker to the turn that follows.
func Perfetto(w io.Writer, trace *tracer.Reader) error {
	out := bufio.NewWriter(w)
	t := &timeline{out: out, encoder: json.NewEncoder(out), open: map[lane]bool{}, arrows: map[uint64]uint64{}}
	t.name("process_name", lane{Process: workersProcess}, "Workers")
	t.name("process_name", lane{Process: threadsProcess}, "Threads")
	t.name("thread_name", workerLane(tracer.Outside), "outside")
	for worker := range trace.Workers() {
		t.name("thread_name", workerLane(worker), fmt.Sprintf("worker %d", worker))
	}
	for e := range trace.Events() {
		if t.add(&e); t.err != nil {
			return t.err
		}
	}
	_, _ = out.WriteString("]}\n") // Flush returns the error
	_, damage := trace.Outcome()
	return cmp.Or(out.Flush(), damage)
}

type lane struct {
	Process int    `json:"pid"`
	Thread  uint64 `json:"tid"`
}

// workerLane keeps clear of the threads' numbers, since viewers take a tid to be unique across processes.
func workerLane(worker int) lane { return lane{workersProcess, uint64(10*maxThreadLanes + worker)} }

// mark is one record of the Trace Event format.
type mark struct {
	Phase string  `json:"ph"`
	Name  string  `json:"name,omitempty"`
	Time  float64 `json:"ts"` // microseconds
	lane
	Category string         `json:"cat,omitempty"`
	Arrow    uint64         `json:"id,omitempty"`
	Binding  string         `json:"bp,omitempty"`
	Args     map[string]any `json:"args,omitempty"`
}

type timeline struct {
	out     *bufio.Writer
	encoder *json.Encoder
	started bool
	err     error

	now       time.Duration
	open      map[lane]bool
	arrows    map[uint64]uint64 // by the thread that each points to
	lastArrow uint64
}

func (t *timeline) add(e *tracer.Event) {
	t.now = e.Time
	worker := workerLane(e.Worker)
	switch e.Kind {
	case tracer.ThreadCreated:
		if e.Thread.ID <= maxThreadLanes {
			t.name("thread_name", lane{threadsProcess, e.Thread.ID}, e.Thread.Name)
		}
		t.startArrow(e)
	case tracer.ThreadWoken:
		t.startArrow(e)
	case tracer.ThreadRunnable:
		t.showState(e, "runnable")
	case tracer.ThreadRunning:
		t.change(worker, e.Thread.Name, e)
		t.showState(e, "running")
		if arrow := t.arrows[e.Thread.ID]; arrow != 0 {
			t.write(mark{Phase: "f", Name: "wakes", Category: "wake", lane: worker, Arrow: arrow, Binding: "e"})
			delete(t.arrows, e.Thread.ID)
		}
	case tracer.ThreadPreempted:
		t.change(worker, "", e)
	case tracer.ThreadBlocked:
		if e.Wait != tracer.ForTurn {
			t.change(worker, "", e)
		}
		t.showState(e, "waits for "+awaited(e.Wait, e.Object.Name))
	case tracer.ThreadEnded, tracer.ThreadFailed:
		t.change(worker, "", e)
		t.showState(e, "")
		if delete(t.arrows, e.Thread.ID); e.Kind == tracer.ThreadFailed {
			t.write(mark{Phase: "i", Name: "uncaught exception in " + e.Thread.Name, lane: worker, Args: placed(e)})
		}
	case tracer.CollectionStarted:
		t.write(mark{Phase: "B", Name: "collection", lane: worker, Args: placed(e)})
	case tracer.WorkerStopped:
		t.write(mark{Phase: "B", Name: "stopped", lane: worker})
	case tracer.WorkerRestarted:
		t.write(mark{Phase: "E", lane: worker})
	case tracer.CollectionDone:
		t.write(mark{Phase: "E", lane: worker})
		t.write(mark{Phase: "C", Name: "heap", lane: lane{Process: workersProcess}, Args: map[string]any{"before": e.Before, "after": e.Bytes}})
	}
}

func (t *timeline) startArrow(e *tracer.Event) {
	if worker := workerLane(e.Worker); e.Other.ID != 0 && t.open[worker] {
		t.lastArrow++
		t.arrows[e.Thread.ID] = t.lastArrow
		t.write(mark{Phase: "s", Name: "wakes", Category: "wake", lane: worker, Arrow: t.lastArrow})
	}
}

func (t *timeline) showState(e *tracer.Event, state string) {
	if e.Thread.ID <= maxThreadLanes {
		t.change(lane{threadsProcess, e.Thread.ID}, state, e)
	}
}

// change ends a lane's slice, and begins the next if that has a name.
func (t *timeline) change(l lane, name string, e *tracer.Event) {
	if t.open[l] {
		t.write(mark{Phase: "E", lane: l})
	}
	if t.open[l] = name != ""; name != "" {
		t.write(mark{Phase: "B", Name: name, lane: l, Args: placed(e)})
	}
}

func placed(e *tracer.Event) map[string]any { return map[string]any{"at": lineOf(e.Place).String()} }

func (t *timeline) name(what string, l lane, name string) {
	t.write(mark{Phase: "M", Name: what, lane: l, Args: map[string]any{"name": name}})
}

func (t *timeline) write(m mark) {
	separator := ","
	if !t.started {
		t.started, separator = true, `{"displayTimeUnit":"ns","traceEvents":[`+"\n"
	}
	_, _ = t.out.WriteString(separator) // the next write returns the error
	m.Time = float64(t.now) / float64(time.Microsecond)
	t.err = cmp.Or(t.err, t.encoder.Encode(m))
}
