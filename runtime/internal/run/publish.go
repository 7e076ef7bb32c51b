package run

import (
	"context"
	"encoding/json"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/live"
)

// publisher offers a run to other processes. Where it cannot, the run goes on without it.
type publisher struct {
	server     live.Server
	started    time.Time
	announcing sync.Mutex
}

// Server returns the server of a published run, to which methods can be added, or nil.
func (r *Run) Server() *live.Server {
	if r.publisher == nil {
		return nil
	}
	return &r.publisher.server
}

func (r *Run) publish() {
	r.publisher = &publisher{started: time.Now()}
	server := r.Server()
	server.Handle(live.MethodInfo, func(context.Context, *live.Peer, json.RawMessage) (any, error) { return r.info(), nil })
	server.Handle(live.MethodFindings, func(context.Context, *live.Peer, json.RawMessage) (any, error) { return r.findingsSoFar(), nil })
	server.Handle(live.MethodSnapshot, live.Shared(func() any { return r.Snapshot() }))
	if server.Listen() == nil {
		r.sources.onChange(r.advertise)
		r.advertise()
	}
}

func (r *Run) advertise() {
	r.publisher.announcing.Lock()
	defer r.publisher.announcing.Unlock()
	_ = r.Server().Announce(r.info())
}

func (r *Run) info() live.Info {
	info := live.Info{PID: os.Getpid(), Args: r.options.Args, Started: r.publisher.started, Sources: r.sources.list()}
	if !r.options.Interactive && len(info.Sources) > 0 {
		info.Program = info.Sources[0].Path
	}
	return info
}

func (r *Run) findingsSoFar() (findings []finding.Finding) {
	r.console.after(func() { findings = append([]finding.Finding{}, r.findings...) })
	return findings
}

// withdraw saves the findings first, so that a viewer who sees the run go can read them.
func (r *Run) withdraw() {
	if r.publisher == nil {
		return
	}
	_ = live.SaveFindings(r.info(), slices.DeleteFunc(r.findingsSoFar(), func(f finding.Finding) bool {
		interruption := f.Kind == finding.Limit && f.Severity != finding.Error
		return interruption || r.sources.outdated(f)
	}))
	r.Server().Close()
}
