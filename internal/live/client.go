package live

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"sync"
)

// ErrGone is the error of a call to a program that has ended, or on a closed client.
var ErrGone = errors.New("the program has ended")

// Client calls one running program. It is safe for concurrent use.
type Client struct {
	conn     net.Conn
	outgoing chan []byte
	done     chan struct{}

	mu      sync.Mutex
	lastID  uint64
	pending map[uint64]chan response
}

// Dial connects to a run of this user's. It succeeds with a stopped process too,
// whose calls then wait, so give them a deadline.
func Dial(pid int) (*Client, error) {
	for _, dir := range existingSocketDirs() {
		conn, err := connect(socketPath(dir, pid))
		if err == nil {
			c := &Client{conn: conn, outgoing: make(chan []byte, 2*maxCalls), done: make(chan struct{}), pending: map[uint64]chan response{}}
			go c.read()
			go c.write()
			return c, nil
		}
		if !nobodyListens(err) {
			return nil, fmt.Errorf("process %d does not answer: %w", pid, err)
		}
	}
	return nil, fmt.Errorf("no Oz program of yours has the process number %d; `ozdbg ps` lists them", pid)
}

// Call calls a method and decodes its result into reply, unless that is nil.
// If ctx ends first, so does the handler's context.
func (c *Client) Call(ctx context.Context, method string, params, reply any) error {
	encoded, err := json.Marshal(params)
	if err != nil {
		return err
	}
	id, answer := c.expect()
	defer c.forget(id)
	line, err := encodeLine(request{Version: version, ID: id, Method: method, Params: encoded}, maxRequest)
	if err != nil {
		return err
	}
	select {
	case c.outgoing <- line:
	case <-c.done:
		return ErrGone
	case <-ctx.Done():
		return ctx.Err()
	}
	select {
	case r := <-answer:
		return r.deliver(reply)
	case <-c.done:
		if len(answer) > 0 { // the program's last words
			return (<-answer).deliver(reply)
		}
		return ErrGone
	case <-ctx.Done():
		c.cancel(id)
		return ctx.Err()
	}
}

func (r response) deliver(reply any) error {
	switch {
	case r.Version != version:
		return versionError(r.Version)
	case r.Error == ErrGone.Error():
		return ErrGone
	case r.Error != "":
		return errors.New(r.Error)
	case reply == nil:
		return nil
	}
	return r.decode(reply)
}

func (c *Client) expect() (id uint64, answer chan response) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.lastID++
	c.pending[c.lastID] = make(chan response, 1)
	return c.lastID, c.pending[c.lastID]
}

func (c *Client) forget(id uint64) (answer chan response) {
	c.mu.Lock()
	defer c.mu.Unlock()
	answer = c.pending[id]
	delete(c.pending, id)
	return answer
}

// cancel does not wait for a program that is not reading.
func (c *Client) cancel(id uint64) {
	if line, err := encodeLine(request{Version: version, ID: id, Cancel: true}, maxRequest); err == nil {
		select {
		case c.outgoing <- line:
		default:
		}
	}
}

func (c *Client) read() {
	defer close(c.done)
	defer func() { _ = c.conn.Close() }()
	for lines := newLineReader(c.conn, maxReply); lines.Scan(); {
		var r response
		if json.Unmarshal(lines.Bytes(), &r) != nil {
			return
		}
		if answer := c.forget(r.ID); answer != nil {
			answer <- r
		}
	}
}

func (c *Client) write() {
	for {
		select {
		case line := <-c.outgoing:
			_, _ = c.conn.Write(line) // the reader sees a broken connection, after any replies still in it
		case <-c.done:
			return
		}
	}
}

// Done is closed when the connection has ended.
func (c *Client) Done() <-chan struct{} { return c.done }

// Close ends the connection, and the calls in progress.
func (c *Client) Close() error {
	err := c.conn.Close()
	if <-c.done; errors.Is(err, net.ErrClosed) {
		return nil
	}
	return err
}
