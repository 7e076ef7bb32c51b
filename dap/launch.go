package dap

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/google/go-dap"

	"github.com/oztools/oztools/internal/live"
	"github.com/oztools/oztools/runtime"
	"github.com/oztools/oztools/runtime/debugger"
)

// configuration holds the fields of launch and of attach.
type configuration struct {
	Program     string          `json:"program"`
	Recording   string          `json:"recording"`
	Args        []string        `json:"args"`
	Cwd         string          `json:"cwd"`
	StopOnEntry bool            `json:"stopOnEntry"`
	Workers     int             `json:"workers"`
	Seed        *uint64         `json:"seed"`
	Hazards     bool            `json:"hazards"`
	NoDebug     bool            `json:"noDebug"`
	Interactive bool            `json:"interactive"`
	PID         json.RawMessage `json:"pid"` // a number, or the string that a process picker gives
}

func (c configuration) resolve() (config debugger.Config, err error) {
	switch {
	case c.Program == "" && c.Recording == "" && !c.Interactive:
		return config, errors.New("set `program` to the Oz file to run, `recording` to a file to replay, or `interactive` to true")
	case c.Recording != "" && c.Interactive:
		return config, errors.New("an interactive session has no `recording`")
	case c.Program != "" && c.Interactive:
		return config, errors.New("an interactive session has no `program`; feed it the file instead")
	case c.Workers < 0 || c.Workers > runtime.MaxWorkers:
		return config, fmt.Errorf("`workers` must be from 1 to %d", runtime.MaxWorkers)
	case c.Seed != nil && c.Workers > 1:
		return config, errors.New("`seed` uses one worker, so it does not go with `workers`")
	}
	config = debugger.Config{Program: pathOf(c.Program), Args: c.Args, Workers: c.Workers, Seed: c.Seed, Hazards: c.Hazards, Publish: true}
	if config.Dir, err = filepath.Abs(pathOf(c.Cwd)); err != nil {
		return config, err
	}
	if info, err := os.Stat(config.Dir); err != nil || !info.IsDir() {
		return config, fmt.Errorf("`cwd` must be a folder, and %s is none", config.Dir)
	}
	if c.Recording != "" {
		// It takes the place of `program`, so that it can be added to a configuration that has one.
		if config.Program, config.Recording = "", pathOf(c.Recording); !filepath.IsAbs(config.Recording) {
			config.Recording = filepath.Join(config.Dir, config.Recording)
		}
	} else if c.Program != "" {
		if !filepath.IsAbs(config.Program) {
			config.Program = filepath.Join(config.Dir, config.Program)
		}
		if c.Cwd == "" {
			config.Dir = filepath.Dir(config.Program)
		}
	}
	return config, nil
}

func (s *session) mayBegin() error {
	switch {
	case s.client == nil:
		return errors.New("send initialize first")
	case s.target != nil:
		return errors.New("this session has a program already")
	}
	return nil
}

func (s *session) launch(_ *request, c configuration) (any, error) {
	if err := s.mayBegin(); err != nil {
		return nil, err
	}
	config, err := c.resolve()
	if err != nil {
		return nil, err
	}
	core, err := debugger.Launch(config)
	if invalid, ok := errors.AsType[*runtime.CompileError](err); ok {
		// These go before the response, since a client may hang up at a failed launch.
		for _, f := range invalid.Findings {
			s.report(f)
		}
	}
	if err != nil {
		return nil, err
	}
	s.places.startFrom(config.Dir)
	if config.Recording != "" {
		sources, err := debugger.RecordedSources(config.Recording)
		if err != nil {
			return nil, errors.Join(err, core.Close())
		}
		s.places.useRecorded(sources)
	}
	// The program has no process of its own, so there is none for a client to kill.
	process := dap.ProcessEventBody{Name: cmp.Or(config.Recording, config.Program, "interactive session"), StartMethod: "launch"}
	return nil, s.adopt(newTarget(core, c, false), process)
}

func (s *session) attach(_ *request, c configuration) (any, error) {
	if err := s.mayBegin(); err != nil {
		return nil, err
	}
	pid, err := strconv.Atoi(strings.Trim(string(c.PID), `" `))
	if err != nil || pid <= 0 {
		return nil, errors.New("set `pid` to the process of an Oz program; `ozdbg ps` lists them")
	}
	core, err := debugger.Attach(pid)
	if err != nil {
		return nil, err
	}
	name := "process " + strconv.Itoa(pid)
	runs, _ := live.List() // only for a better name
	for _, run := range runs {
		if run.PID == pid && run.Program != "" {
			name = run.Program
		}
	}
	s.places.startFrom("")
	// Without it, a client restarts by attaching again.
	s.announce("capabilities", object{"capabilities": object{"supportsRestartRequest": false}})
	process := dap.ProcessEventBody{Name: name, SystemProcessId: pid, IsLocalProcess: true, StartMethod: "attach"}
	return nil, s.adopt(newTarget(core, c, true), process)
}

// adopt gives a new program the configuration that has come so far.
func (s *session) adopt(t *target, process dap.ProcessEventBody) error {
	s.target = t
	s.runs++
	s.invite()
	s.announce("process", process)
	err := errors.Join(s.restoreBreakpoints(), s.applyFilters())
	if err == nil && (s.configured || t.config.NoDebug) {
		err = s.start()
	}
	if err != nil {
		s.closeTarget()
	}
	return err
}

func (s *session) configurationDone(*request, none) (any, error) {
	if s.configured = true; s.target == nil {
		return nil, nil
	}
	return nil, s.start()
}

// start lets the program run, once it has been both launched and configured.
func (s *session) start() error {
	t := s.target
	if !s.follow(t) {
		return nil
	}
	stop := t.config.StopOnEntry && !t.config.NoDebug
	switch {
	case t.attached && stop:
		return t.Pause(0)
	case t.attached:
		return nil
	case stop:
		return t.Resume(debugger.Resumption{Motion: debugger.StepToEntry})
	}
	return t.Resume(debugger.Resumption{Motion: debugger.Continue})
}

type restartArguments struct {
	Arguments *configuration `json:"arguments"`
}

func (s *session) restart(r *request, args restartArguments) (any, error) {
	if s.target.attached {
		return nil, errors.New("a program that was attached to cannot be restarted from here")
	}
	c := *cmp.Or(args.Arguments, &s.target.config)
	if _, err := c.resolve(); err != nil {
		return nil, err
	}
	// The old run goes first, because a process publishes only one.
	s.closeTarget()
	s.announce("continued", dap.ContinuedEventBody{ThreadId: noThread, AllThreadsContinued: true})
	s.announce("oz/browsed", browsedBody(nil))
	_, err := s.launch(r, c)
	if err != nil {
		s.announce("terminated", nil)
	}
	return nil, err
}

func (s *session) terminate(*request, none) (any, error) {
	s.follow(s.target)
	return nil, s.target.Terminate()
}

func (s *session) disconnect(_ *request, args dap.DisconnectArguments) (any, error) {
	s.disconnected = true
	t := s.target
	if t == nil {
		return nil, nil
	}
	if t.attached && args.TerminateDebuggee {
		// The program may be gone before it can answer, which is what was asked for.
		_ = t.Terminate()
	}
	s.closeTarget()
	s.events.pass(func() { s.sayTerminated(t) })
	return nil, nil
}
