// Package dap serves the Debug Adapter Protocol for Oz programs.
//
// It translates between a client and a [debugger.Session], and works out
// nothing about the program for itself. docs/debugger.md describes the launch
// fields, and docs/formats.md the custom requests.
package dap

import (
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"errors"
	"io"
	"net"
	"sync"
	"time"
)

// Serve runs one debug session for a trusted client, until the client
// disconnects, in ends or ctx does. By then a launched program has ended and an
// attached one has been released. A read of in may still be waiting.
func Serve(ctx context.Context, in io.Reader, out io.Writer) error {
	return newSession(in, out, nil).serve(ctx)
}

const (
	handshakeTimeout = 30 * time.Second
	acceptBackoff    = 100 * time.Millisecond
)

// ServeListener runs a debug session for each client of l, until ctx ends or l is
// closed. Then it ends those sessions and closes l. A client can run code, so it
// must give the token, as the field `token` of initialize, launch or attach.
func ServeListener(ctx context.Context, l net.Listener, token string) error {
	var sessions sync.WaitGroup
	defer sessions.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer func() { _ = l.Close() }()
	context.AfterFunc(ctx, func() { _ = l.Close() })
	if token == "" {
		return errors.New("the token is empty")
	}
	for {
		conn, err := l.Accept()
		switch {
		case err == nil:
			sessions.Go(func() { serveConnection(ctx, conn, token) })
		case ctx.Err() != nil || errors.Is(err, net.ErrClosed):
			return nil
		default:
			// Running out of descriptors must not end the sessions under way.
			time.Sleep(acceptBackoff)
		}
	}
}

func serveConnection(ctx context.Context, conn net.Conn, token string) {
	hangUp := func() { _ = conn.Close() }
	defer hangUp()
	defer context.AfterFunc(ctx, hangUp)()
	impatience := time.AfterFunc(handshakeTimeout, hangUp)
	defer impatience.Stop()
	// Digests have one length, so the time taken does not give away even that.
	wanted := sha256.Sum256([]byte(token))
	admits := func(offered string) bool {
		digest := sha256.Sum256([]byte(offered))
		return subtle.ConstantTimeCompare(digest[:], wanted[:]) == 1 && impatience.Stop()
	}
	// One client's failure is no failure of the listener, and the client has been told.
	_ = newSession(conn, conn, admits).serve(ctx)
}
