package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
)

// untilInterrupted returns a context that Ctrl-C ends. A second Ctrl-C ends the process at once.
func untilInterrupted(ctx context.Context) (_ context.Context, restore func()) {
	ctx, restore = signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, restore)
	return ctx, restore
}

// outliveClosedPipes makes a write to a lost reader fail instead of killing the process,
// so that the program is cleared away and its trace and recording are finished.
func outliveClosedPipes() { signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) }

// endedBy reports the error that ended a run. A closed pipe, as under `| head`, is no news.
func endedBy(err error, status int) error {
	if errors.Is(err, syscall.EPIPE) {
		return exitStatus(statusClosedPipe)
	}
	return exitStatus(complain(err, status))
}
