package run

import (
	"io"
	"sync"
	"time"
)

const (
	consoleBuffer = 32 << 10
	consoleDelay  = 10 * time.Millisecond
)

// console gathers a program's output, and passes it on soon after it is written.
// It keeps the order of standard output, standard error and findings.
type console struct {
	mu      sync.Mutex
	out     io.Writer
	pending []byte
	timer   *time.Timer
	closed  bool
	broken  func(error) // called once, if the output cannot be written
}

func (c *console) Write(text []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.closed {
		return 0, io.ErrClosedPipe
	}
	if len(c.pending) == 0 {
		if c.timer == nil {
			c.timer = time.AfterFunc(consoleDelay, func() { c.after(func() {}) })
		} else {
			c.timer.Reset(consoleDelay)
		}
	}
	if c.pending = append(c.pending, text...); len(c.pending) >= consoleBuffer {
		c.flush()
	}
	return len(text), nil
}

func (c *console) flush() {
	if len(c.pending) == 0 {
		return
	}
	if _, err := c.out.Write(c.pending); err != nil {
		c.closed = true
		c.broken(err)
	}
	c.pending = c.pending[:0]
}

// after runs act once the output so far is out, and before any more.
func (c *console) after(act func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.flush()
	act()
}

func (c *console) close() {
	c.after(func() {
		if c.closed = true; c.timer != nil {
			c.timer.Stop()
		}
	})
}

// sideChannel writes to another stream, in order with the console.
type sideChannel struct {
	console *console
	out     io.Writer
}

func (s sideChannel) Write(text []byte) (n int, err error) {
	s.console.after(func() { n, err = s.out.Write(text) })
	return n, err
}
