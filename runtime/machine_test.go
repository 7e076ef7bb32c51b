package runtime_test

import (
	"slices"
	"testing"

	"github.com/oztools/oztools/runtime"
	"github.com/oztools/oztools/tracer"
)

func TestRecentEventsOfALiveMachine(t *testing.T) {
	m := runtime.New(runtime.Options{Workers: 1})
	defer func() { _, _ = m.Close() }()
	if _, err := m.Feed(t.Context(), runtime.Source{Path: "send.oz", Line: 1, Text: "skip\n{Send {NewPort _} hello}"}); err != nil {
		t.Fatal(err)
	}
	history := m.RecentEvents()
	if !slices.ContainsFunc(history.Events, func(e tracer.Event) bool { return e.Kind == tracer.PortSent && e.Place.Line == 2 }) || history.Overwritten != 0 {
		t.Errorf("the history is %+v", history)
	}
}

func TestAStreamWhoseNameIsGoneIsCalledAPort(t *testing.T) {
	const program = `declare proc {Start} Stream in _ = {NewPort Stream} thread _ = {FoldL Stream Max 0} end end
		{Start} {Thread.preempt {Thread.this}} {System.gcDo}`
	m := runtime.New(runtime.Options{Workers: 1})
	defer func() { _, _ = m.Close() }()
	if _, err := m.Feed(t.Context(), runtime.Source{Path: "idle.oz", Line: 1, Text: program}); err != nil {
		t.Fatal(err)
	}
	if threads := m.Snapshot().Threads; len(threads) != 1 || threads[0].Activity() != "waits for a message on a port" {
		t.Errorf("the threads are %+v", threads)
	}
}
