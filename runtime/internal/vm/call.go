package vm

import (
	"errors"
	"fmt"
	"time"

	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// Func is a builtin. It runs once its arguments have the types that it declared.
// It returns its result, heap.None if it has none, or what one of the Call
// methods that stop it returned.
//
// No object moves while it runs, but it must keep no word afterwards. If it
// blocks it is run again from the start, so it must block before any effect.
type Func func(c *Call) Word

// MaxArgs is the most arguments that a builtin can have, apart from its result.
const MaxArgs = 8

// Call is a builtin's view of the machine.
type Call struct {
	*store.Store
	// Args are the arguments, dereferenced. One declared as store.Feature is in
	// the form that Symbols.Feature gives.
	Args [MaxArgs]Word

	w         *worker
	primitive *code.Primitive
	texts     [MaxArgs][]byte
	items     [MaxArgs][]Word
}

// Int returns argument i, which was declared as store.SmallInt or store.Char.
func (c *Call) Int(i int) int { return c.Args[i].Int() }

// Float returns argument i, which was declared as store.Float.
func (c *Call) Float(i int) float64 { return store.FloatOf(c.Args[i]) }

// Text returns argument i, which was declared as store.String or store.VirtualString.
func (c *Call) Text(i int) string { return string(c.texts[i]) }

// Items returns the elements of argument i, which was declared as store.List.
// They are not dereferenced, and the slice is reused by the next call.
func (c *Call) Items(i int) []Word { return c.items[i] }

// Wait blocks the thread until one of the unbound variables is bound, and makes them needed.
func (c *Call) Wait(variables ...Word) Word {
	c.w.await(variables...)
	return heap.Stopped
}

// WaitQuiet is Wait for one variable, without making it needed.
func (c *Call) WaitQuiet(v Word) Word { return c.waitOne(ring.OnValue, v, true) }

// WaitNeeded blocks the thread until the unbound variable v is needed or bound.
func (c *Call) WaitNeeded(v Word) Word { return c.waitOne(ring.OnNeed, v, false) }

func (c *Call) waitOne(wait ring.Wait, v Word, quiet bool) Word {
	if on := []Word{v}; c.Depth == 0 || c.w.localize(on) {
		c.w.stopFor(wait, on...)
		c.w.quiet = quiet
	}
	return heap.Stopped
}

// Expect dereferences a part w of argument i and checks its type. If ok is false,
// the thread has blocked or raised, and the builtin must return heap.Stopped.
func (c *Call) Expect(i int, w Word, t store.Type) (value Word, ok bool) {
	w = c.Read(w)
	switch t {
	case store.Feature:
		value, ok = c.Feature(w)
	case store.Char:
		value, ok = w, store.IsChar(w)
	default:
		value, ok = w, t.Has(w)
	}
	if !ok {
		c.Refuse(i, w, t.String())
	}
	return value, ok
}

// Refuse waits if obstacle is an unbound variable, and otherwise raises a type
// error that says that argument i is not of the expected type.
func (c *Call) Refuse(i int, obstacle Word, expected string) Word {
	if obstacle.IsRef() {
		return c.Wait(obstacle)
	}
	return c.TypeError(i, expected)
}

// TypeError raises the error for argument i, from 0, not being of the expected type.
func (c *Call) TypeError(i int, expected string) Word {
	c.w.typeError(c.primitive.Name, c.Args[:len(c.primitive.Params)], i, expected)
	return heap.Stopped
}

// Raise raises an exception as it is.
func (c *Call) Raise(exception Word) Word {
	c.w.raise(exception)
	return heap.Stopped
}

// KernelError raises error(kernel(kind details...) debug:unit).
func (c *Call) KernelError(kind string, details ...Word) Word {
	c.w.kernelError(kind, details...)
	return heap.Stopped
}

// Exception makes label(payload debug:unit), the form of an error or a system exception.
func (c *Call) Exception(label string, payload Word) Word { return c.w.exception(label, payload) }

// Unify binds a further output. If it reports false, return heap.Stopped.
func (c *Call) Unify(a, b Word) bool { return c.w.unify(a, b) }

// Arithmetic turns the outcome of store.Add and its kin into a result.
func (c *Call) Arithmetic(result Word, err error) Word {
	if err != nil {
		c.w.arithmeticError(err, c.primitive.Name, c.Args[:len(c.primitive.Params)]...)
		return heap.Stopped
	}
	return result
}

// Fits reports whether one value of so many words is within the limits. If not,
// it ends the run with a limit finding, and the builtin must return heap.Stopped.
func (c *Call) Fits(words int) bool {
	if words < 0 || words > heap.MaxSize || int64(words)*heap.WordSize > c.w.m.options.MaxHeap {
		c.Limit(errors.New("one value would be larger than the heap can hold"))
		return false
	}
	return true
}

// Limit ends the run because this call goes past a limit, which reason describes.
func (c *Call) Limit(reason error) Word {
	c.w.halt(Ending{Limit: reason, Thread: c.w.thread})
	return heap.Stopped
}

// Exit ends the run with a status.
func (c *Call) Exit(status int) Word {
	c.w.halt(Ending{Exited: true, Status: status})
	return heap.Stopped
}

// Sleep blocks the thread for a while, and then lets the call finish without a result.
func (c *Call) Sleep(d time.Duration) Word {
	c.w.stopFor(ring.OnTimer)
	c.w.sleep = d
	return heap.Stopped
}

// Alarm returns a read-only variable that is bound to unit after a while.
func (c *Call) Alarm(d time.Duration) Word {
	var v Word
	c.AtTopLevel(func() { v = c.NewReadOnly() })
	c.w.m.addTimer(d, v)
	return v
}

// Async blocks the thread while work runs on a goroutine of its own, where it
// must touch no word. The Func that work returns then finishes the call, with Args
// set afresh. Use it for whatever can take long: pipes, terminals, processes.
func (c *Call) Async(work func() Func) Word {
	c.w.stopFor(ring.OnInput)
	c.w.work = work
	return heap.Stopped
}

// Alone returns the stopped world. If it returns nil, return heap.Stopped: the
// builtin is run again once the other workers have stopped.
func (c *Call) Alone() *World {
	if !c.w.alone {
		c.w.stop = wantsWorld
		return nil
	}
	return &World{Store: c.Store, Machine: c.w.m, w: c.w}
}

// Machine returns the machine.
func (c *Call) Machine() *Machine { return c.w.m }

// Thread returns the calling thread.
func (c *Call) Thread() *Thread { return c.w.thread }

// Yield lets other threads run once the call has finished.
func (c *Call) Yield() { c.w.yield = true }

// TakesAsLongAs brings the next poll nearer, as so many calls would, but counts no reductions.
func (c *Call) TakesAsLongAs(calls int) {
	calls = max(min(calls, c.w.budget-1), 0)
	c.w.budget -= calls
	c.w.reductionBase -= int64(calls)
}

// Send sends a message to a port.
func (c *Call) Send(port, message Word) { c.w.send(port, message) }

func (w *worker) send(port, message Word) {
	backlog := w.Send(port, message)
	w.emit(ring.PortSent, w.thread, uint64(store.IDOf(port)), uint64(backlog))
	w.touched(port, unit)
}

func (c *Call) prepareAll() bool {
	for i, t := range c.primitive.Params {
		if t != store.Any && !t.PlainlyHas(c.Args[i]) && !c.prepare(i, t) {
			return false
		}
	}
	return true
}

// prepare waits for argument i and checks it against its declared type.
func (c *Call) prepare(i int, t store.Type) bool {
	var obstacle Word
	w := c.Args[i]
	switch t {
	case store.String:
		c.texts[i], obstacle = store.AppendString(c.texts[i][:0], w)
	case store.VirtualString:
		if c.texts[i], obstacle = c.AppendVirtualString(c.texts[i][:0], w, "-"); len(c.texts[i]) > store.MaxTextBytes {
			c.Limit(fmt.Errorf("a text would be longer than %d MB", store.MaxTextBytes>>20))
			return false
		}
	case store.List:
		if c.items[i], obstacle = store.AppendItems(c.items[i][:0], w); obstacle == heap.Nil {
			return true
		}
	default:
		value, ok := c.Expect(i, w, t)
		c.Args[i] = value
		return ok
	}
	if obstacle != heap.None {
		c.Refuse(i, obstacle, t.String())
	}
	return obstacle == heap.None
}

func (w *worker) builtin(in code.Instr) Word {
	c := &w.call
	if in.C() >= len(w.primitives) {
		w.primitives = w.m.Program.Primitives()
	}
	primitive := w.primitives[in.C()]
	c.primitive = primitive
	plain, list := true, (w.pc + word).Peek()
	for i, t := range primitive.Params {
		if i == 4 {
			list = (w.pc + 2*word).Peek()
		}
		slot := w.fp.Plus(int(uint16(list)))
		arg := slot.Peek()
		if list >>= 16; arg.IsRef() {
			arg = w.Read(arg)
			slot.Init(arg)
		}
		if c.Args[uint(i)%MaxArgs] = arg; t != store.Any && !t.PlainlyHas(arg) {
			plain = false
		}
	}
	if !plain && !c.prepareAll() {
		return heap.Stopped
	}
	if w.thread.extras == nil && w.unwatched() {
		return primitive.Run.(Func)(c)
	}
	return w.watchedBuiltin(c)
}

func (w *worker) unwatched() bool {
	return w.sequencer == nil && w.debugger == nil && w.evaluation == nil && w.detector == nil
}

func (w *worker) watchedBuiltin(c *Call) Word {
	if w.Depth != 0 && !w.staysInside(c) {
		return heap.Stopped
	}
	if w.sequencer != nil && !w.gateBuiltin(c) {
		return heap.Stopped
	}
	if t := w.thread; t.extras != nil && t.finish != nil {
		finish := t.finish
		t.finish = nil
		return finish(c)
	}
	if c.primitive.Access > code.Reads && (w.debugger != nil || w.evaluation != nil) {
		w.touched(c.Args[0], w.keyOf(c))
	}
	if w.detector != nil {
		return w.observedBuiltin(c)
	}
	return c.primitive.Run.(Func)(c)
}

// Arity returns the number of the builtin's arguments, apart from its result.
func (c *Call) Arity() int { return len(c.primitive.Params) }
