package outside

import (
	"io/fs"
	"os"
	"os/exec"
	"slices"
	"sync"
	"syscall"
	"time"
)

// A command that has ended may have left a background job holding its pipes, so
// their end cannot be awaited. What the command itself wrote comes within these bounds.
const (
	pipeBytes  = 64 << 10
	lateChunks = 8
	lateWait   = 200 * time.Millisecond
)

// child is a running shell command.
type child struct {
	cmd     *exec.Cmd
	output  chan Answer   // closed when both pipes have ended
	exited  chan struct{} // closed when the shell has
	dropped chan struct{} // closed when nobody wants more output
	late    int           // chunks taken since it exited
}

func (h *Host) spawn(command string) (Answer, error) {
	c := &child{cmd: shell(command), output: make(chan Answer), exited: make(chan struct{}), dropped: make(chan struct{})}
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.down {
		return Answer{}, fs.ErrClosed
	}
	c.cmd.Dir, c.cmd.Env = h.dir, append([]string{}, h.environ...)
	// Any other reader would have to be copied, and the copy would swallow the program's own input.
	if file, ok := h.stdin.(*os.File); ok {
		c.cmd.Stdin = file
	}
	if err := c.start(); err != nil {
		return Answer{}, err
	}
	h.handles++
	h.children[h.handles] = c
	return Answer{Handle: h.handles}, nil
}

func (c *child) start() error {
	var relays sync.WaitGroup
	var ends []*os.File
	for _, stream := range []int{Stdout, Stderr} {
		from, to, err := os.Pipe()
		if err != nil {
			return err
		}
		defer func() { _ = to.Close() }() // the child has its own copy
		ends = append(ends, to)
		relays.Go(func() { c.relay(from, stream) })
	}
	c.cmd.Stdout, c.cmd.Stderr = ends[0], ends[1]
	if err := c.cmd.Start(); err != nil {
		return err
	}
	go func() {
		relays.Wait()
		close(c.output)
	}()
	go func() {
		_ = c.cmd.Wait() // the status tells all
		close(c.exited)
	}()
	return nil
}

func (c *child) relay(from *os.File, stream int) {
	defer func() { _ = from.Close() }() // it was only read
	buffer := make([]byte, pipeBytes)
	for {
		n, err := from.Read(buffer)
		if err != nil {
			return
		}
		select {
		case c.output <- Answer{Handle: stream, Data: slices.Clone(buffer[:n])}:
		case <-c.dropped:
		}
	}
}

func (h *Host) await(handle int) (Answer, error) {
	h.mu.Lock()
	c := h.children[handle]
	h.mu.Unlock()
	if c == nil {
		return Answer{}, syscall.EBADF
	}
	if chunk, ok := c.next(); ok {
		return chunk, nil
	}
	<-c.exited
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.children[handle] != nil {
		delete(h.children, handle)
		close(c.dropped)
	}
	return Answer{Number: c.status()}, nil
}

func (c *child) next() (chunk Answer, ok bool) {
	select {
	case chunk, ok = <-c.output:
		return chunk, ok
	case <-c.exited:
	}
	if c.late++; c.late <= lateChunks {
		select {
		case chunk, ok = <-c.output:
		case <-time.After(lateWait):
		}
	}
	return chunk, ok
}

// status is the command's as a shell reports it.
func (c *child) status() int64 {
	const signalled = 128
	state := c.cmd.ProcessState
	if state != nil {
		if status, ok := state.Sys().(syscall.WaitStatus); ok && status.Signaled() {
			return signalled + int64(status.Signal())
		}
	}
	return int64(state.ExitCode())
}

func (c *child) kill() {
	select {
	case <-c.exited: // its number may be another process's by now
	default:
		killTree(c.cmd.Process)
	}
	close(c.dropped)
}
