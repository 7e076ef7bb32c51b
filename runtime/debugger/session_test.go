package debugger_test

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	goruntime "runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/oztools/oztools/internal/live"
	"github.com/oztools/oztools/internal/live/livetest"
	"github.com/oztools/oztools/runtime"
	"github.com/oztools/oztools/runtime/debugger"
	"github.com/oztools/oztools/runtime/internal/debug"
	"github.com/oztools/oztools/runtime/internal/run"
)

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("it never happened that " + what)
		}
	}
}

func TestACompileErrorFailsTheLaunch(t *testing.T) {
	_, err := debugger.Launch(debugger.Config{Program: write(t, filepath.Join(t.TempDir(), "bad.oz"), "\n{Show Nope}")})
	if invalid, ok := errors.AsType[*runtime.CompileError](err); !ok || invalid.Findings[0].Places[0].Line != 2 {
		t.Fatal(err)
	}
}

func TestSeveralWorkersReportEveryHit(t *testing.T) {
	u := launchWith(t, `declare
proc {Spin N} if N > 0 then {Spin N-1} end end
proc {Work I}
   {Spin 30000}
   {Spin I} %@a
end
for I in 1..40 do thread {Work I} end end`, debugger.Config{Workers: 4})
	u.breakAt("a")
	seen, stops := map[string]bool{}, 0
	for ; u.move(debugger.Continue).exit == nil; stops++ {
		seen[u.isAt("a").watch("I")] = true
	}
	u.same([]int{len(seen), stops}, "[40 40]")
}

func TestFeeding(t *testing.T) {
	path := write(t, filepath.Join(t.TempDir(), "notes.oz"), "\n\ndeclare X fun {F N}\nN+X %@a\nend")
	u := newUser(t, must(debugger.Launch(debugger.Config{})), path)
	u.ok(u.Resume(debugger.Resumption{Motion: debugger.Continue}))
	u.same(u.breakAt("a")[0].Verified, false)
	feed := func(line int, text string) debugger.Fed {
		return must(u.Feed(t.Context(), runtime.Source{Path: path, Line: line, Text: text}))
	}
	feed(3, "declare X fun {F N}\nN+X\nend")
	u.same(len(feed(9, "{Show Nope}").Errors), 1)
	fed := make(chan debugger.Fed)
	go func() { fed <- feed(9, "{Show {F 1}}") }()
	u.wait().isAt("a")
	u.mentions(u.children(u.scope("Globals")), "X=_")
	u.ok(u.Resume(debugger.Resumption{Motion: debugger.Continue}))
	u.same(len((<-fed).Blocked), 1)
	feed(10, "X = 2")
	u.same(must(u.Evaluate(debugger.Expression{Text: "{F 5}"})).Value, "7")
	u.ok(u.Terminate())
	u.same(u.wait().output[debugger.Stdout], "3\n")
}

func TestStaleReferencesAndRequestsAfterTheEnd(t *testing.T) {
	u := stoppedAt(t, "declare X = f(1)\n{Wait X} %@a\n{Wait X}", "a")
	frame, ref := u.frames()[0].ID, u.scope("Locals")
	u.move(debugger.StepOver).scope("Locals")
	for _, stale := range []int{frame, -1, 1 << 40} {
		_, err := u.Scopes(stale)
		u.mentions(err, "moved on")
	}
	_, err := u.Variables(debugger.Page{Ref: ref})
	u.mentions(err, "moved on")
	u.mentions(u.Resume(debugger.Resumption{Motion: "sideways"}), "no motion")
	u.mentions(u.Resume(debugger.Resumption{Motion: debugger.StepIn, Thread: 99}), "no thread 99")
	u.finishes(0, "")
	u.mentions(u.Pause(0), "ended")
	u.mentions(u.Resume(debugger.Resumption{Motion: debugger.Continue}), "ended")
	u.same(must(u.Evaluate(debugger.Expression{Text: "X"})).Value, "f(1)")
	u.same(must(u.Threads(debugger.ThreadQuery{})).Total, 0)
	u.ok(u.Close())
	_, err = u.Status()
	u.mentions(err, "detached")
}

func TestCloseAtAnyMoment(t *testing.T) {
	const source = "declare proc {Spin N}\n{Show {List.number 1 200 1}} %@a\n{Spin N+1} end thread {Delay 100000} end thread {Spin 0} end {Spin 0}"
	for round := range 20 {
		u := launchWith(t, source, debugger.Config{Workers: 1 + round%3})
		if round%2 == 0 {
			u.breakAt("a")
		}
		// Nobody reads the events, and requests race with Close, so any of them may fail.
		var requests sync.WaitGroup
		requests.Go(func() {
			for range round {
				_ = u.Resume(debugger.Resumption{Motion: debugger.Continue})
				_, _ = u.Evaluate(debugger.Expression{Text: "1+1"})
				_ = u.Resume(debugger.Resumption{Motion: debugger.StepIn, Thread: 1})
			}
		})
		time.Sleep(time.Duration(round) * time.Millisecond)
		u.ok(u.Close())
		requests.Wait()
	}
	stacks := make([]byte, 1<<20)
	eventually(t, "every goroutine ended", func() bool {
		all := stacks[:goruntime.Stack(stacks, true)]
		return !bytes.Contains(all, []byte("oztools/runtime/internal/")) && !bytes.Contains(all, []byte("debugger.(*Session)"))
	})
}

// published starts a run that can be attached to, and returns once it has printed.
func published(t *testing.T, source string) (r *run.Run, path string) {
	t.Helper()
	livetest.Isolate(t)
	path = write(t, filepath.Join(t.TempDir(), "main.oz"), source)
	loader, printed := run.NewLoader(), make(signal, 1)
	script := must(loader.Compile(must(loader.ReadFile(path)), run.Mode{}))
	r = run.New(loader, run.Options{Publish: true, Stdout: printed})
	debug.Serve(r)
	r.Start(script, run.Mode{})
	t.Cleanup(func() { _, _ = r.Close() })
	<-printed
	return r, path
}

type signal chan struct{}

func (s signal) Write(text []byte) (int, error) {
	select {
	case s <- struct{}{}:
	default:
	}
	return len(text), nil
}

const server = `declare Go = {NewCell true}
proc {Serve}
   Gone = {List.number 1 9 1} in
   {Wait Gone} {System.gcDo} {Show ready}
   for while:@Go do
      {Delay 1} %@a
   end
end
{Serve}`

func TestAttachAndDetach(t *testing.T) {
	r, path := published(t, server)
	u := newUser(t, must(debugger.Attach(os.Getpid())), path)
	_, err := debugger.Attach(os.Getpid())
	u.mentions(err, "another debugger")
	u.breakAt("a")
	u.wait().isAt("a")
	u.mentions(u.children(u.scope("Locals")), "Gone=(collected")
	u.mentions(u.watch("{Length Gone}"), "no longer kept")
	u.ok(u.Freeze(u.stop.Thread, true))
	u.ok(u.Close())
	u.same(r.Machine().Held(), false)

	u = newUser(t, must(debugger.Attach(os.Getpid())), path)
	u.ok(u.Pause(0))
	u.same(strings.HasPrefix(u.wait().console("Go := false"), "error"), false)
	u.ok(u.Close())
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	u.same(must(r.Wait(ctx)).Status, 0)
}

func TestALostClientReleasesTheProgram(t *testing.T) {
	r, _ := published(t, server)
	client := must(live.Dial(os.Getpid()))
	if err := errors.Join(
		client.Call(t.Context(), debug.AttachMethod, nil, nil),
		client.Call(t.Context(), debug.NewMethods().Pause.Name, 0, nil),
	); err != nil || !r.Machine().Held() {
		t.Fatal("not paused: ", err)
	}
	_ = client.Close()
	eventually(t, "the program was released", func() bool { return !r.Machine().Held() })
}
