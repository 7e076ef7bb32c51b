package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/oztools/oztools/internal/cli"
	"github.com/oztools/oztools/runtime"
)

// traceOutput is the file of `run --trace`. If it fails, the run goes on.
type traceOutput struct {
	file   *os.File
	failed bool
}

// traceTo sets a run up to write a trace, if path is not empty. Call done after the run.
func traceTo(path string, options *runtime.Options, program, findings string) (done func(), err error) {
	if path == "" {
		return func() {}, nil
	}
	if options.NoEvents {
		return nil, errors.New("--trace writes the events, so it does not go with --no-events")
	}
	if path == findings {
		return nil, errors.New("--trace and --findings need a file each")
	}
	out := &traceOutput{}
	if out.file, err = cli.CreateOutput("--trace", path, program); err != nil {
		return nil, err
	}
	options.Trace = out
	return func() { out.check(out.file.Close()) }, nil
}

func (t *traceOutput) Write(data []byte) (int, error) {
	n, err := t.file.Write(data)
	t.check(err)
	return n, err
}

func (t *traceOutput) check(err error) {
	if err != nil && !t.failed {
		t.failed = true
		complain(fmt.Errorf("--trace: %w; the run goes on without it", err), 0)
	}
}
