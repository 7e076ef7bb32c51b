package lsp_test

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"go.lsp.dev/protocol"

	"github.com/oztools/oztools/internal/live"
	"github.com/oztools/oztools/lsp/internal/lsptest"
)

// diners deadlocks if it is given an argument, and then ends when its input does.
const diners = `functor
import Application Open
define
   Fork = {NewLock} Knife = {NewLock}
   HasFork HasKnife Never
   proc {Left} lock Fork then HasFork = unit {Wait HasKnife}
      lock Knife then skip end end end
   proc {Right} lock Knife then HasKnife = unit {Wait HasFork}
      lock Fork then skip end end end
   if {Application.getArgs plain} \= nil then
      thread {Left} end thread {Right} end
      for _ in 1..4 do thread {Wait Never} end end
      {{New Open.file init(name:stdin)} read(list:_)}
      Never = unit
   end
end
`

func TestARunFeedsTheEditor(t *testing.T) {
	ozdbg := filepath.Join(t.TempDir(), "ozdbg.exe")
	if output, err := exec.Command("go", "build", "-o", ozdbg, "../cmd/ozdbg").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	c := lsptest.Start(t, lsptest.Config{Files: map[string]string{"diners.oz": diners}})
	c.Open("diners.oz", diners)
	awaitMessages(c, "diners.oz")

	// The shell reaches the folder through a link, where the system has them.
	dir := filepath.Join(t.TempDir(), "link")
	if os.Symlink(c.Dir, dir) != nil {
		dir = c.Dir
	}
	run := exec.CommandContext(t.Context(), ozdbg, "run", filepath.Join(dir, "diners.oz"), "--", "hang")
	input, err := run.StdinPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := run.Start(); err != nil {
		t.Fatal(err)
	}
	awaitDeadlock := func() {
		t.Helper()
		for _, d := range awaitMessages(c, "diners.oz", "wait for each other", "wait for each other") {
			if line := d.Range.Start.Line; d.Code != protocol.String("deadlock") || line != 6 && line != 8 || len(d.RelatedInformation) < 2 {
				t.Errorf("the diagnostic is %+v", d)
			}
		}
	}
	awaitDeadlock()
	awaitHints(c, "7: 1 thread deadlocked on Knife", "9: 1 thread deadlocked on Fork", "12: 4 threads blocked on Never", "13: 1 thread waiting for input or output")
	c.AwaitMessages(protocol.MethodWorkspaceInlayHintRefresh, 1)
	for text, want := range map[string][]string{
		"Fork = ":        {"held by Left", "awaited by Right"},
		"Knife then Has": {"held by Right", "awaited by Left"},
		"Never = ":       {"and 3 more"},
	} {
		var hover json.RawMessage
		c.Call(protocol.MethodTextDocumentHover, &protocol.TextDocumentPositionParams{
			TextDocument: c.Document("diners.oz"), Position: c.Mapper("diners.oz").Position(int32(strings.Index(diners, text))),
		}, &hover)
		if got := string(hover); strings.Count(got, " by ") != len(want) || slices.ContainsFunc(want, func(part string) bool { return !strings.Contains(got, part) }) {
			t.Errorf("the hover of %q is %s", text, got)
		}
	}

	_ = input.Close()
	if err := run.Wait(); run.ProcessState.ExitCode() != 3 {
		t.Fatalf("the run ended with %v", err)
	}
	awaitHints(c)
	awaitDeadlock() // now from the last run
	c.Edit("diners.oz", 0, 0, "\n")
	awaitMessages(c, "diners.oz")
	c.Edit("diners.oz", 0, 1, "")
	awaitDeadlock()

	if output, err := exec.Command(ozdbg, "run", c.Path("diners.oz")).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	awaitMessages(c, "diners.oz")
}

// awaitHints waits until the hints about threads are the ones wanted.
func awaitHints(c *lsptest.Client, want ...string) {
	c.T.Helper()
	var got []string
	for range 1200 {
		var hints []protocol.InlayHint
		c.Call(protocol.MethodTextDocumentInlayHint, &protocol.InlayHintParams{
			TextDocument: c.Document("diners.oz"), Range: c.Mapper("diners.oz").Range(0, int32(len(diners))),
		}, &hints)
		got = nil
		for _, hint := range hints {
			if label := fmt.Sprint(hint.Label); strings.Contains(label, " thread") {
				got = append(got, fmt.Sprintf("%d: %s", hint.Position.Line+1, label))
			}
		}
		if slices.Equal(got, want) {
			return
		}
		time.Sleep(50 * time.Millisecond)
	}
	c.T.Fatalf("the hints are %q, want %q", got, want)
}

func TestARunThatNeverAnswers(t *testing.T) {
	c := lsptest.Start(t, lsptest.Config{Files: map[string]string{"diners.oz": diners}})
	c.Open("diners.oz", diners)
	asked := make(chan struct{}, 1)
	var silent live.Server
	silent.Handle(live.MethodFindings, func(ctx context.Context, _ *live.Peer, _ json.RawMessage) (any, error) {
		select {
		case asked <- struct{}{}:
		default:
		}
		<-ctx.Done()
		return nil, ctx.Err()
	})
	if err := silent.Listen(); err != nil {
		t.Fatal(err)
	}
	defer silent.Close()
	if err := silent.Announce(live.Info{PID: os.Getpid(), Sources: []live.Source{live.NewSource(c.Path("diners.oz"), diners)}}); err != nil {
		t.Fatal(err)
	}
	<-asked
	awaitHints(c)
	c.Replace("diners.oz", "Never = unit", "Nevre = unit")
	awaitMessages(c, "diners.oz", "Nevre")
}
