package dap

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/google/go-dap"

	"github.com/oztools/oztools/runtime"
	"github.com/oztools/oztools/runtime/debugger"
)

// The requests in this file give places in the form of a finding, whatever the
// client's conventions: a path, and a line and a column in code points from 1.

func (s *session) snapshot(*request, none) (any, error) { return s.target.Snapshot() }

func (s *session) waitGraph(*request, none) (any, error) {
	snapshot, err := s.target.Snapshot()
	if err != nil {
		return nil, err
	}
	return graphOf(snapshot), nil
}

func (s *session) queryThreads(_ *request, query debugger.ThreadQuery) (any, error) {
	orders := []debugger.Order{debugger.ByInterest, debugger.ByID, debugger.ByRunTime, debugger.ByAllocated, debugger.ByWaitTime}
	if !slices.Contains(orders, query.Order) {
		return nil, fmt.Errorf("`order` must be one of %q", orders)
	}
	page, err := s.target.Threads(query)
	page.Threads = orEmpty(page.Threads)
	return page, err
}

func (s *session) findings(*request, none) (any, error) {
	status, err := s.target.Status()
	return object{"findings": orEmpty(status.Findings)}, err
}

func browsedBody(values []debugger.Browsed) object { return object{"values": orEmpty(values)} }

func (s *session) browsed(*request, none) (any, error) {
	values, err := s.target.Browsed()
	return browsedBody(values), err
}

type freezeArguments struct {
	ThreadID int   `json:"threadId"`
	Frozen   *bool `json:"frozen"`
}

func (s *session) freeze(_ *request, args freezeArguments) (any, error) {
	return nil, s.target.Freeze(threadNumber(args.ThreadID), args.Frozen == nil || *args.Frozen)
}

func (s *session) terminateThreads(*request, none) (any, error) {
	return nil, s.target.TerminateThreads()
}

func (s *session) goToOrigin(_ *request, args dap.DataBreakpointInfoArguments) (any, error) {
	return nil, s.target.GoToOrigin(debugger.Child{Ref: args.VariablesReference, Frame: args.FrameId, Name: args.Name})
}

type feedArguments struct {
	Path   string  `json:"path"`
	Text   *string `json:"text"`
	Line   int     `json:"line"`
	Column int     `json:"column"`
	Prompt bool    `json:"prompt"`
}

const (
	maxFedLine   = 1 << 24
	maxFedColumn = 1 << 16
	// feedHeadStart keeps feeds in order, without letting one that runs for ever keep out the next.
	feedHeadStart = 500 * time.Millisecond
)

func (s *session) feed(r *request, args feedArguments) (any, error) {
	source := runtime.Source{Path: s.places.absolute(pathOf(args.Path)), Prompt: args.Prompt}
	switch {
	case args.Line < 0 || args.Line > maxFedLine || args.Column < 0 || args.Column > maxFedColumn:
		return nil, errors.New("`line` or `column` is out of range")
	case args.Text != nil:
		source.Path = cmp.Or(source.Path, s.places.absolute("fed.oz"))
		source.Text, source.Line = strings.Repeat(" ", max(args.Column-1, 0))+*args.Text, max(args.Line, 1)
		s.places.noteFed(source.Path, source.Line, source.Text)
	case source.Path == "":
		return nil, errors.New("give the `text` to feed, or the `path` of a file")
	}
	t, next := s.target, make(chan struct{})
	previous, admitNext := t.lastFeed, sync.OnceFunc(func() { close(next) })
	t.lastFeed = next
	// A feed that is cancelled before it begins must still let the next one in.
	context.AfterFunc(r.ctx, admitNext)
	return later(func() (any, error) {
		if previous != nil {
			<-previous
		}
		ctx, cancel := context.WithCancel(r.ctx)
		defer cancel()
		defer context.AfterFunc(t.ctx, cancel)()
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		defer time.AfterFunc(feedHeadStart, admitNext).Stop()
		fed, err := t.Feed(ctx, source)
		s.checkBrowsed(t)
		return object{"errors": orEmpty(fed.Errors), "blocked": orEmpty(fed.Blocked)}, err
	}), nil
}
