package dap_test

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	protocol "github.com/google/go-dap"

	"github.com/oztools/oztools/runtime"
)

const recordedProgram = "declare C = {NewCell 0} in\nC := 41\n{Show @C + 1}\n"

// recordProgram returns the paths of a program and of its recording, which is in another folder.
func recordProgram(t *testing.T) (program, recording string) {
	program = writeProgram(t, "cell.oz", recordedProgram)
	var file bytes.Buffer
	m, err := runtime.Load(program, runtime.Options{Record: &file})
	if err == nil {
		_, err = m.Wait(t.Context())
	}
	if err != nil {
		t.Fatal(err)
	}
	return program, writeProgram(t, "cell.ozrec", file.String())
}

func TestLaunchOfARecording(t *testing.T) {
	for name, change := range map[string]func(string) error{
		"same":    func(string) error { return nil },
		"edited":  func(path string) error { return os.WriteFile(path, []byte("{Show other}"), 0o600) },
		"deleted": os.Remove,
	} {
		t.Run(name, func(t *testing.T) {
			program, recording := recordProgram(t)
			if err := change(program); err != nil {
				t.Fatal(err)
			}
			c := connect(t)
			c.launch(object{"recording": filepath.Base(recording), "cwd": filepath.Dir(recording)})
			c.equal(c.breakAt(program, object{"line": 3})[0].Verified, true)
			c.do("configurationDone", nil)
			at := c.stopped("breakpoint", 3)
			source := at.frame.Source
			c.equal(source.Path, program)
			c.equal(source.SourceReference == 0, name == "same")
			c.equal(ask[protocol.SourceResponseBody](c, "source", object{"source": source, "sourceReference": source.SourceReference}).Content, recordedProgram)
			c.equal(c.evaluate(at, "hover", "@C").Result, 41)
			c.do("restart", nil)
			c.move("continue", c.stopped("breakpoint", 3))
			c.equal(c.ends(0), "42\n")
		})
	}
}

func TestLaunchOfABadRecording(t *testing.T) {
	program, recording := recordProgram(t)
	c := connect(t)
	c.initialize()
	c.refused("launch", object{"recording": program}, "not a recording")
	c.refused("launch", object{"recording": recording + ".missing"}, "cell.ozrec.missing")
	c.refused("launch", object{"recording": recording, "interactive": true}, "has no `recording`")
}
