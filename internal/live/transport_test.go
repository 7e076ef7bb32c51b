package live_test

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"testing"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/live"
	"github.com/oztools/oztools/internal/live/livetest"
)

func serve(t *testing.T) *live.Server {
	t.Helper()
	livetest.Isolate(t)
	s := &live.Server{}
	s.Handle("echo", func(_ context.Context, _ *live.Peer, params json.RawMessage) (any, error) { return params, nil })
	if err := s.Listen(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

func dial(t *testing.T) *live.Client {
	t.Helper()
	c, err := live.Dial(os.Getpid())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = c.Close() })
	return c
}

func dialRaw(t *testing.T) net.Conn {
	t.Helper()
	conn, err := net.Dial("unix", filepath.Join(os.Getenv(live.SocketDirVariable), fmt.Sprint(os.Getpid(), ".sock")))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = conn.Close() })
	return conn
}

// hold adds the method "hold", which hands over its peer and waits for its context.
func hold(s *live.Server) (entered chan *live.Peer, left chan struct{}) {
	entered, left = make(chan *live.Peer, 100), make(chan struct{}, 100)
	s.Handle("hold", func(ctx context.Context, peer *live.Peer, _ json.RawMessage) (any, error) {
		entered <- peer
		<-ctx.Done()
		left <- struct{}{}
		return nil, ctx.Err()
	})
	return entered, left
}

func callHold(ctx context.Context, c *live.Client) chan error {
	result := make(chan error, 1)
	go func() { result <- c.Call(ctx, "hold", nil, nil) }()
	return result
}

func TestCallsOvertakeOneThatWaits(t *testing.T) {
	entered, left := hold(serve(t))
	c := dial(t)
	ctx, cancel := context.WithCancel(t.Context())
	held := callHold(ctx, c)
	<-entered
	var calls sync.WaitGroup
	for i := range 20 {
		calls.Go(func() {
			sent, got := strings.Repeat(fmt.Sprintln(i), 20_000), ""
			if err := c.Call(t.Context(), "echo", sent, &got); err != nil || got != sent {
				t.Errorf("call %d got %d bytes and %v", i, len(got), err)
			}
		})
	}
	calls.Wait()
	cancel()
	<-left
	if err := <-held; !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled call gave %v", err)
	}
}

func TestFailuresLeaveTheConnectionUsable(t *testing.T) {
	s := serve(t)
	s.Handle("fail", func(context.Context, *live.Peer, json.RawMessage) (any, error) { return nil, errors.New("no luck") })
	s.Handle("panic", func(context.Context, *live.Peer, json.RawMessage) (any, error) { panic("oops") })
	s.Handle("channel", func(context.Context, *live.Peer, json.RawMessage) (any, error) { return make(chan int), nil })
	c := dial(t)
	for method, want := range map[string]string{"fail": "no luck", "panic": "oops", "channel": "unsupported", "absent": "no method"} {
		if err := c.Call(t.Context(), method, nil, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gave %v", method, err)
		}
	}
	if err := c.Call(t.Context(), "echo", strings.Repeat("x", 16<<20), nil); err == nil || !strings.Contains(err.Error(), "too large") {
		t.Errorf("a huge request gave %v", err)
	}
	if err := c.Call(t.Context(), "echo", 1, nil); err != nil {
		t.Error(err)
	}
}

func TestBadRequests(t *testing.T) {
	serve(t)
	conn := dialRaw(t)
	replies := bufio.NewScanner(conn)
	for request, want := range map[string]string{
		"GET /":                                "malformed",
		`{"version":2,"id":1,"method":"echo"}`: "versions 1 and 2",
		`{"version":1,"id":1,"method":"echo","params":7}`: `"value":7`,
	} {
		if _, err := fmt.Fprintln(conn, request); err != nil || !replies.Scan() || !strings.Contains(replies.Text(), want) {
			t.Errorf("%s gave %s and %v", request, replies.Text(), err)
		}
	}
	_, _ = conn.Write(make([]byte, 17<<20))
	if replies.Scan() {
		t.Errorf("an endless line was answered with %s", replies.Text())
	}
}

func TestCallsInProgressAreBounded(t *testing.T) {
	entered, _ := hold(serve(t))
	c := dial(t)
	for range 64 {
		callHold(t.Context(), c)
		<-entered
	}
	if err := c.Call(t.Context(), "echo", nil, nil); err == nil || !strings.Contains(err.Error(), "too many") {
		t.Errorf("got %v", err)
	}
}

func TestLostClientIsReleased(t *testing.T) {
	entered, left := hold(serve(t))
	c := dial(t)
	held := callHold(t.Context(), c)
	peer, released := <-entered, make(chan struct{})
	peer.OnClose(func() { panic("oops") })
	peer.OnClose(func() { close(released) })
	if err := c.Close(); err != nil {
		t.Error(err)
	}
	<-left
	<-released
	late := false
	peer.OnClose(func() { late = true })
	if err := <-held; !errors.Is(err, live.ErrGone) || !late {
		t.Errorf("the call gave %v, and a late OnClose ran: %v", err, late)
	}
}

func TestCloseWaitsForNoViewer(t *testing.T) {
	s := serve(t)
	entered, _ := hold(s)
	s.Handle("flood", func(_ context.Context, peer *live.Peer, _ json.RawMessage) (any, error) {
		entered <- peer
		return strings.Repeat("x", 4<<20), nil
	})
	c := dial(t)
	held := callHold(t.Context(), c)
	if _, err := fmt.Fprintln(dialRaw(t), `{"version":1,"id":1,"method":"flood"}`); err != nil {
		t.Fatal(err)
	}
	<-entered
	<-entered
	s.Close()
	<-c.Done()
	if err := <-held; !errors.Is(err, live.ErrGone) {
		t.Errorf("got %v", err)
	}
	if _, err := live.Dial(os.Getpid()); err == nil {
		t.Error("a closed server can be dialled")
	}
}

func TestPlacesArriveWhole(t *testing.T) {
	type view struct {
		Findings []finding.Finding
		ByName   map[string]finding.Place
		Pointer  *finding.Place
	}
	build := func(file string) view {
		at := func(file string, end int) finding.Place {
			return finding.Place{File: file, Line: 1, Column: 1, EndLine: 1, EndColumn: end, Source: "A + B + C"}
		}
		return view{
			[]finding.Finding{{Places: []finding.Place{at(file, 6), at(file, 10)}, Related: []finding.Place{{Note: "more"}, at("<input>", 2)}}},
			map[string]finding.Place{"a": at(file, 2)}, new(at(file, 3)),
		}
	}
	serve(t).Handle("view", func(context.Context, *live.Peer, json.RawMessage) (any, error) { return build("sum.oz"), nil })
	var got view
	absolute, _ := filepath.Abs("sum.oz")
	if err := dial(t).Call(t.Context(), "view", nil, &got); err != nil || !reflect.DeepEqual(got, build(absolute)) {
		t.Errorf("got %#v and %v", got, err)
	}
}
