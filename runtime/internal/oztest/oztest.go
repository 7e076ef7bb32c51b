// Package oztest runs Oz programs for tests, under the settings that must all agree.
package oztest

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/run"
	"github.com/oztools/oztools/runtime/internal/vm"
	"github.com/oztools/oztools/tracer"
)

// Setting is a way to run a program.
type Setting struct {
	Workers int
	Seed    uint64 // if not 0, there is one worker, which never takes the fast loop
	Stress  bool   // collect at nearly every safepoint
	MaxHeap int64
	Hazards bool
	// Until interrupts a program that never ends, once it accepts a snapshot.
	Until func(*tracer.Snapshot) bool
}

func (s Setting) String() string {
	name := fmt.Sprintf("workers=%d", s.Workers)
	if s.Seed != 0 {
		name = fmt.Sprintf("seed=%d", s.Seed)
	}
	if s.Stress {
		name += ",stress"
	}
	return name
}

// Settings returns the ways of running that a deterministic program cannot tell apart.
func Settings() []Setting {
	if raceDetector { // it is slow, and has little to find on one worker
		return []Setting{{Workers: 4}, {Workers: 2, Stress: true}}
	}
	return []Setting{{Workers: 1}, {Workers: 4}, {Seed: 7}, {Seed: 1999}, {Workers: 2, Stress: true}, {Seed: 3, Stress: true}}
}

// Outcome is what a run did. A program that does not compile has the status 2.
type Outcome struct {
	run.Result
	Output string
}

// Run runs source text.
func (s Setting) Run(t testing.TB, source string) Outcome {
	t.Helper()
	return s.run(t, syntax.NewFile("test.oz", []byte(source)))
}

// RunFile runs a file.
func (s Setting) RunFile(t testing.TB, path string) Outcome {
	t.Helper()
	file, err := syntax.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return s.run(t, file)
}

func (s Setting) run(t testing.TB, file *syntax.File) Outcome {
	t.Helper()
	loader := run.NewLoader()
	script, err := loader.Compile(file, run.Mode{})
	if err != nil {
		return refused(t, err)
	}
	var output strings.Builder
	options := run.Options{Options: vm.Options{Workers: s.Workers, StressCollector: s.Stress, MaxHeap: s.MaxHeap}, Stdout: &output, Hazards: s.Hazards}
	if s.Seed != 0 {
		options.Schedule = vm.Seeded(s.Seed)
	}
	r := run.New(loader, options)
	r.Start(script, run.Mode{})
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	if s.Until != nil {
		for !s.Until(r.Snapshot()) {
			time.Sleep(5 * time.Millisecond)
		}
		interrupt()
	}
	result, err := r.Wait(ctx)
	if err != nil {
		t.Fatalf("%v: %v", s, err)
	}
	return Outcome{result, output.String()}
}

func refused(t testing.TB, err error) Outcome {
	t.Helper()
	invalid, ok := errors.AsType[*run.CompileError](err)
	if !ok {
		t.Fatal(err)
	}
	return Outcome{Result: run.Result{Status: 2, Findings: invalid.Findings}}
}

// Report returns the findings as a user sees them.
func (o Outcome) Report() string {
	var text strings.Builder
	for _, f := range o.Findings {
		_ = finding.WriteText(&text, f, false) // a Builder does not fail
	}
	return text.String()
}

// Expect fails the test unless the run printed want and had nothing to report.
func (o Outcome) Expect(t testing.TB, want string) {
	t.Helper()
	if o.Status != 0 || len(o.Findings) > 0 {
		t.Fatalf("status %d\n%s", o.Status, o.Report())
	}
	got, wanted := strings.Split(o.Output+"<end>", "\n"), strings.Split(want+"<end>", "\n")
	for i := range min(len(got), len(wanted)) {
		if got[i] != wanted[i] {
			t.Fatalf("line %d of the output:\n got %s\nwant %s", i+1, got[i], wanted[i])
		}
	}
}
