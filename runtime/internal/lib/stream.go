package lib

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"
	"slices"
	"sync"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/lib/outside"
	"github.com/oztools/oztools/runtime/internal/vm"
)

const (
	readAhead  = 16 << 10
	everything = math.MaxInt
)

// stream is an open file or a standard stream, as characters. Input is
// buffered. Output is not, so nothing is lost however the run ends.
type stream struct {
	encoding
	name   string
	handle int  // the outside world's
	slow   bool // it is no regular file, so a request can block

	fetching sync.Mutex // held during a slow Read, off the workers

	mu       sync.Mutex
	pending  []byte // read from outside, and not yet by the program
	ended    bool   // the last Read found the end of the input
	arrivals int    // slow Reads that have been answered
	// inbox has the latest of them. It is emptied only in a step, so that a replay can do the same.
	inbox []outside.Answer
	last  []byte // the character that unread puts back
}

// demand is what a reader waits for.
type demand struct {
	chars int  // at most so many, or everything
	line  bool // up to a newline
	exact bool // read no further ahead in a regular file than that takes
}

func (s *stream) isStandard() bool { return s.handle <= outside.Stderr }

// input calls deliver, with the stream locked, once the demand can be met or the input has ended.
func (s *stream) input(c *vm.Call, d demand, deliver vm.Func) Word {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.slow {
		if failure := s.takeInbox(c); failure.Failed() {
			return osError(c, outside.Read, s.name, failure.Error)
		}
	}
	for {
		if !c.Fits(2 * len(s.pending)) {
			return heap.Stopped
		}
		lacking := s.lacks(d)
		if lacking == 0 {
			return deliver(c)
		}
		if s.slow {
			return s.inputSlowly(c, d, deliver)
		}
		if !d.exact {
			lacking = max(readAhead, len(s.pending))
		}
		answer := envOf(c).ask(outside.Request{Op: outside.Read, Handle: s.handle, Number: int64(lacking)})
		if answer.Failed() {
			return osError(c, outside.Read, s.name, answer.Error)
		}
		s.accept(answer.Data)
	}
}

// inputSlowly puts what arrives in the buffer, where it is safe if the thread is interrupted meanwhile.
func (s *stream) inputSlowly(c *vm.Call, d demand, deliver vm.Func) Word {
	env, seen, replayed := envOf(c), s.arrivals, c.Step() != nil && c.Step().Replayed
	return c.Async(func() vm.Func {
		if !replayed {
			s.fetch(env, seen)
		}
		return func(c *vm.Call) Word { return s.input(c, d, deliver) }
	})
}

func (s *stream) readMore(env *Env) outside.Answer {
	return env.ask(outside.Request{Op: outside.Read, Handle: s.handle, Number: readAhead})
}

// fetch reads more, unless another reader has done so since there were seen arrivals.
func (s *stream) fetch(env *Env, seen int) {
	s.fetching.Lock()
	defer s.fetching.Unlock()
	if s.arrivals == seen {
		answer := s.readMore(env)
		s.mu.Lock()
		defer s.mu.Unlock()
		s.inbox, s.arrivals = append(s.inbox, answer), s.arrivals+1
	}
}

// takeInbox accepts what has arrived, up to a failure, which it returns. The step notes how much that was.
func (s *stream) takeInbox(c *vm.Call) (failure outside.Answer) {
	if step := c.Step(); step != nil && step.Replayed {
		for recorded, _ := binary.Uvarint(step.Note); uint64(s.arrivals) < recorded; {
			s.inbox, s.arrivals = append(s.inbox, s.readMore(envOf(c))), s.arrivals+1
			if s.inbox[len(s.inbox)-1].Failed() {
				break
			}
		}
	} else if step != nil {
		step.Note = binary.AppendUvarint(step.Note, uint64(s.arrivals))
	}
	for len(s.inbox) > 0 {
		answer := s.inbox[0]
		if s.inbox = s.inbox[1:]; answer.Failed() {
			return answer
		}
		s.accept(answer.Data)
	}
	return failure
}

func (s *stream) accept(data []byte) {
	s.pending, s.ended = append(s.pending, data...), len(data) == 0
}

// lacks returns how many more bytes the demand needs, at the least. As in C, a
// reader of a terminal or a pipe makes do with what has arrived.
func (s *stream) lacks(d demand) int {
	switch {
	case s.ended, d.line && bytes.IndexByte(s.pending, '\n') >= 0:
		return 0
	case d.chars == everything:
		return 1
	}
	wanted := d.chars
	if s.slow {
		wanted = min(wanted, 1)
	}
	if wanted > len(s.pending) {
		return wanted - len(s.pending)
	}
	for rest := s.pending; wanted > 0; wanted-- {
		_, size := s.next(rest, false)
		if size == 0 {
			break
		}
		rest = rest[size:]
	}
	return wanted
}

// take removes the characters that meet a demand from the buffer.
func (s *stream) take(d demand) (chars []Word) {
	for len(chars) < d.chars {
		char, size := s.next(s.pending, s.ended)
		if size == 0 {
			break
		}
		chars, s.last, s.pending = append(chars, heap.Int(int(char))), s.pending[:size], s.pending[size:]
		if d.line && char == '\n' {
			break
		}
	}
	// The end is told once: a file can grow, and a terminal goes on after Ctrl-D.
	if len(chars) == 0 || !s.slow {
		s.ended = false
	}
	return chars
}

// atEnd reports, after input has delivered, whether there is nothing more.
func (s *stream) atEnd() bool {
	s.ended = s.ended && s.slow
	return len(s.pending) == 0
}

func (s *stream) unread() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.last != nil {
		s.pending, s.last = slices.Concat(s.last, s.pending), nil
	}
}

func (s *stream) output(c *vm.Call, text string, result reply) Word {
	if s.handle == outside.Stdout || s.handle == outside.Stderr {
		write(envOf(c).printer(s.handle), vouch(c, text))
		return result(c, outside.Answer{})
	}
	request := outside.Request{Op: outside.Write, Name: s.name, Handle: s.handle, Data: s.encode(text)}
	if s.slow {
		return performSlowly(c, request, result)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.pending) > 0 && s.reposition(c, 0, io.SeekCurrent) == heap.Stopped {
		return heap.Stopped
	}
	return perform(c, request, result)
}

func (s *stream) seek(c *vm.Call, offset int, whence int) Word {
	if s.isStandard() {
		return osError(c, outside.Seek, s.name, outside.NotSeekable())
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.reposition(c, offset, whence)
}

// reposition seeks from where the program has read to, and drops what was read ahead.
func (s *stream) reposition(c *vm.Call, offset int, whence int) Word {
	if whence == io.SeekCurrent {
		offset -= len(s.pending)
	}
	request := outside.Request{Op: outside.Seek, Name: s.name, Handle: s.handle, Number: int64(offset), Whence: whence}
	return perform(c, request, func(c *vm.Call, answer outside.Answer) Word {
		s.pending, s.last, s.ended = nil, nil, false
		return numberIn(c, answer)
	})
}
