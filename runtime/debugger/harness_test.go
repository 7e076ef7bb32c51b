package debugger_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/oztools/oztools/runtime/debugger"
)

// patience only keeps a broken test from hanging.
const patience = 30 * time.Second

// A fixture marks a line with a comment such as %@name.
var markPattern = regexp.MustCompile(`%@(\w+)`)

// user drives a session, and fails the test at any error.
type user struct {
	testing.TB
	*debugger.Session
	path   string
	stop   *debugger.Stop
	exit   *debugger.Exit
	output map[debugger.Stream]string
	moved  []debugger.Breakpoint
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newUser(t testing.TB, session *debugger.Session, path string) *user {
	t.Cleanup(func() { _ = session.Close() })
	return &user{TB: t, Session: session, path: path, output: map[debugger.Stream]string{}}
}

func write(t testing.TB, path, source string) string {
	t.Helper()
	if err := os.WriteFile(path, []byte(source), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func launch(t testing.TB, source string) *user {
	t.Helper()
	return launchWith(t, source, debugger.Config{})
}

func launchWith(t testing.TB, source string, config debugger.Config) *user {
	t.Helper()
	config.Program = write(t, filepath.Join(t.TempDir(), "main.oz"), source)
	return newUser(t, must(debugger.Launch(config)), config.Program)
}

// stoppedAt launches a program and runs it to a mark, where it leaves no breakpoint.
func stoppedAt(t testing.TB, source, mark string) *user {
	t.Helper()
	u := launch(t, source)
	u.breakAt(mark)
	u.move(debugger.Continue).isAt(mark)
	u.breakAt()
	return u
}

func (u *user) ok(err error) {
	u.Helper()
	if err != nil {
		u.Fatal(err)
	}
}

func (u *user) same(got, want any) {
	u.Helper()
	if fmt.Sprint(got) != fmt.Sprint(want) {
		u.Errorf("\n got %v\nwant %v", got, want)
	}
}

func (u *user) mentions(text any, part string) {
	u.Helper()
	if !strings.Contains(fmt.Sprint(text), part) {
		u.Errorf("%q does not mention %q", fmt.Sprint(text), part)
	}
}

func lineOf(path, mark string) int {
	lines := strings.Split(string(must(os.ReadFile(path))), "\n")
	return 1 + slices.IndexFunc(lines, func(line string) bool { return strings.HasSuffix(line, "%@"+mark) })
}

func markAt(path string, line int) string {
	text, _ := os.ReadFile(path)
	if lines := strings.Split(string(text), "\n"); line > 0 && line <= len(lines) {
		if match := markPattern.FindStringSubmatch(lines[line-1]); match != nil {
			return match[1]
		}
	}
	return fmt.Sprint("line", line)
}

func (u *user) breakAt(marks ...string) []debugger.Breakpoint {
	var specs []debugger.BreakpointSpec
	for _, mark := range marks {
		specs = append(specs, debugger.BreakpointSpec{Line: lineOf(u.path, mark)})
	}
	return must(u.SetLineBreakpoints(u.path, specs))
}

// wait reads events up to the next stop or the exit.
func (u *user) wait() *user {
	u.Helper()
	u.stop = nil
	for deadline := time.After(patience); u.stop == nil && u.exit == nil; {
		select {
		case event, open := <-u.Events():
			if !open {
				u.Fatal("the events ended without an exit")
			}
			if u.stop, u.exit = event.Stop, event.Exit; event.Output != nil {
				u.output[event.Output.Stream] += event.Output.Text
			} else if event.Breakpoint != nil {
				u.moved = append(u.moved, *event.Breakpoint)
			}
		case <-deadline:
			u.Fatal("the program neither stopped nor ended")
		}
	}
	return u
}

func (u *user) resume(how debugger.Resumption) *user {
	u.Helper()
	if how.Thread == 0 && u.stop != nil {
		how.Thread = u.stop.Thread
	}
	u.ok(u.Resume(how))
	return u.wait()
}

func (u *user) move(motion debugger.Motion) *user {
	u.Helper()
	return u.resume(debugger.Resumption{Motion: motion})
}

func (u *user) frames() []debugger.Frame {
	u.Helper()
	if u.stop == nil {
		u.Fatalf("the program has ended: %+v %v", u.exit, must(u.Status()).Findings)
	}
	return must(u.Stack(u.stop.Thread, 0, 0)).Frames
}

func (u *user) frameNames() (names []string) {
	for _, f := range u.frames() {
		names = append(names, f.Name)
	}
	return names
}

func (u *user) where() string {
	u.Helper()
	if u.exit != nil {
		return "exit"
	}
	place := u.frames()[0].Place
	return markAt(place.File, place.Line)
}

func (u *user) isAt(mark string) *user {
	u.Helper()
	if got := u.where(); got != mark {
		u.Fatalf("at %s (%+v), want %s", got, u.stop, mark)
	}
	return u
}

// trail repeats a motion to the end of the program, and lists where it stopped.
func (u *user) trail(motion debugger.Motion) string {
	u.Helper()
	var marks []string
	for u.move(motion).exit == nil && len(marks) < 100 {
		marks = append(marks, u.where())
	}
	return strings.Join(marks, " ")
}

func (u *user) finishes(status int, output string) {
	u.Helper()
	u.move(debugger.Continue).isAt("exit")
	u.same(*u.exit, debugger.Exit{Status: status})
	u.same(u.output[debugger.Stdout], output)
}

func (u *user) evaluate(text string, console bool) (debugger.Variable, error) {
	return u.Evaluate(debugger.Expression{Frame: u.frames()[0].ID, Text: text, Console: console})
}

// answer gives the value of text, or the error.
func (u *user) answer(text string, console bool) string {
	v, err := u.evaluate(text, console)
	if err != nil {
		return "error: " + err.Error()
	}
	return v.Value
}

func (u *user) watch(text string) string   { return u.answer(text, false) }
func (u *user) console(text string) string { return u.answer(text, true) }

func (u *user) scope(name string) int {
	for _, scope := range must(u.Scopes(u.frames()[0].ID)) {
		if scope.Name == name {
			return scope.Ref
		}
	}
	return 0
}

func (u *user) page(page debugger.Page) string {
	if page.Ref == 0 {
		return "none"
	}
	var parts []string
	for _, v := range must(u.Variables(page)) {
		parts = append(parts, v.Name+"="+v.Value)
	}
	return strings.Join(parts, "; ")
}

func (u *user) children(ref int) string { return u.page(debugger.Page{Ref: ref}) }

func (u *user) thread(name string) debugger.Thread {
	u.Helper()
	threads := must(u.Threads(debugger.ThreadQuery{Filter: name})).Threads
	if len(threads) == 0 {
		u.Fatalf("there is no thread %s", name)
	}
	return threads[0]
}
