//go:build unix

package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/oztools/oztools/internal/live/livetest"
)

const counter = "declare proc {Count N} {Show N} {Delay 1} {Count N+1} end in {Count 0}"

// recordCounter signals a recorded run when it has printed something and ready holds.
func recordCounter(t *testing.T, signal os.Signal, ready func() bool) (stdout, stderr string) {
	t.Helper()
	inFolderWith(t, map[string]string{"count.oz": counter})
	var report strings.Builder
	run := exec.CommandContext(t.Context(), "ozdbg", "run", "--record", "count.ozrec", "count.oz")
	run.Stderr = &report
	pipe, err := run.StdoutPipe()
	if err != nil || run.Start() != nil {
		t.Fatal("the program did not start: ", err)
	}
	output := bufio.NewReader(pipe)
	_, _ = output.Peek(1)
	for giveUp := time.Now().Add(time.Minute); !ready() && time.Now().Before(giveUp); {
		time.Sleep(10 * time.Millisecond)
	}
	_ = run.Process.Signal(signal)
	printed, _ := io.ReadAll(output)
	_ = run.Wait()
	return string(printed), report.String()
}

func replayCounter() (stdout, stderr string, status int) {
	var report strings.Builder
	replay := exec.Command("ozdbg", "replay", "count.ozrec")
	replay.Stderr = &report
	printed, _ := replay.Output()
	return string(printed), report.String(), replay.ProcessState.ExitCode()
}

func TestRecordingSurvivesCtrlC(t *testing.T) {
	printed, report := recordCounter(t, os.Interrupt, func() bool { return true })
	if stdout, stderr, status := replayCounter(); printed == "" || stdout != printed || stderr != report || status != statusInterrupted {
		t.Errorf("the replay gave status %d and\n%s%s\nbut the run gave\n%s%s", status, stdout, stderr, printed, report)
	}
}

func TestRecordingOfAKilledRun(t *testing.T) {
	printed, _ := recordCounter(t, os.Kill, func() bool {
		stdout, _, _ := replayCounter()
		return stdout != ""
	})
	stdout, stderr, _ := replayCounter()
	// Output is buffered too, so either may have come further.
	if n := min(len(stdout), len(printed)); n == 0 || stdout[:n] != printed[:n] || !strings.Contains(stderr, "the recording ends here") {
		t.Errorf("the replay gave\n%s%s\nbut the run gave\n%s", stdout, stderr, printed)
	}
}

func TestCacheKeepsTheLatestRecordings(t *testing.T) {
	livetest.Isolate(t)
	var path string
	for i := range maxCachedRecordings + 3 {
		var err error
		if path, err = cacheRecording("bank.oz", fmt.Append(nil, i)); err != nil {
			t.Fatal(err)
		}
	}
	kept, _ := os.ReadDir(filepath.Dir(path))
	if _, err := os.Stat(path); err != nil || len(kept) != maxCachedRecordings {
		t.Errorf("%d recordings are kept, and the last gives %v", len(kept), err)
	}
}
