package lib

import (
	"io"
	"slices"
	"strconv"
	"sync"
	"unicode/utf8"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/lib/outside"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// descriptorTable numbers a machine's streams. A number is never used again, so
// a stale one cannot reach another file. Only a standard stream has several.
type descriptorTable struct {
	mu       sync.Mutex
	standard []*stream
	streams  map[int]*stream
	next     int
}

// files returns the machine's descriptors, of which 0, 1 and 2 are the standard streams.
func (env *Env) files() *descriptorTable {
	t := &env.descriptors
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.streams == nil {
		t.streams = map[int]*stream{}
		for handle, name := range []string{"stdin", "stdout", "stderr"} {
			s := &stream{name: name, handle: handle, slow: true}
			t.standard, t.streams[handle] = append(t.standard, s), s
		}
		t.standard[outside.Stdin].crlf, t.next = env.endsLinesWithCRLF(), len(t.standard)
	}
	return t
}

func (env *Env) endsLinesWithCRLF() bool {
	system, _ := env.platform()
	return system == "windows"
}

func (t *descriptorTable) add(s *stream) Word {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.streams[t.next] = s
	t.next++
	return heap.Int(t.next - 1)
}

func (t *descriptorTable) find(descriptor int, remove bool) *stream {
	t.mu.Lock()
	defer t.mu.Unlock()
	s := t.streams[descriptor]
	if remove {
		delete(t.streams, descriptor)
	}
	return s
}

// withStream finds the stream whose descriptor is argument 0.
func withStream(op outside.Op, act func(*vm.Call, *stream) Word) vm.Func {
	return func(c *vm.Call) Word {
		s := envOf(c).files().find(c.Int(0), op == outside.Close)
		if s == nil {
			return osError(c, op, "descriptor "+strconv.Itoa(c.Int(0)), outside.BadHandle())
		}
		return act(c, s)
	}
}

// defineFiles defines the part of OS that works on descriptors, and what Open needs besides.
func (r registry) defineFiles() {
	r.fun("OS.open", openFile, store.VirtualString, store.List, store.List)
	r.fun("OS.fileDesc", func(c *vm.Call) Word {
		handle := slices.Index([]string{"STDIN_FILENO", "STDOUT_FILENO", "STDERR_FILENO"}, c.AtomName(c.Args[0]))
		if handle < 0 {
			return c.TypeError(0, "stream: 'STDIN_FILENO', 'STDOUT_FILENO' or 'STDERR_FILENO'")
		}
		files := envOf(c).files()
		return files.add(files.standard[handle])
	}, store.Atom)
	r.proc("OS.close", withStream(outside.Close, func(c *vm.Call, s *stream) Word {
		if s.isStandard() {
			return heap.None
		}
		return perform(c, outside.Request{Op: outside.Close, Name: s.name, Handle: s.handle}, nothing)
	}), store.SmallInt)
	r.fun("OS.write", withStream(outside.Write, func(c *vm.Call, s *stream) Word {
		text := c.Text(1)
		return s.output(c, text, func(*vm.Call, outside.Answer) Word { return heap.Int(utf8.RuneCountInString(text)) })
	}), store.SmallInt, store.VirtualString)
	r.fun("OS.lSeek", withStream(outside.Seek, seekFile), store.SmallInt, store.Value, store.Value)

	// {Boot.read Descriptor Size Tail} is Characters#Count, where Size may be `all`.
	r.backing("Boot.read", "OS.read", withStream(outside.Read, readFile), store.SmallInt, store.Value, store.Any)
	r.defineTextInput()
}

func (r registry) defineTextInput() {
	reader := func(name string, d demand, result func(*vm.Call, *stream, demand) Word) {
		r.backing("Boot."+name, name, withStream(outside.Read, func(c *vm.Call, s *stream) Word {
			return s.input(c, d, func(c *vm.Call) Word { return result(c, s, d) })
		}), store.SmallInt)
	}
	reader("getC", demand{chars: 1}, func(_ *vm.Call, s *stream, d demand) Word {
		if chars := s.take(d); len(chars) > 0 {
			return chars[0]
		}
		return heap.False
	})
	reader("getS", demand{chars: everything, line: true}, func(c *vm.Call, s *stream, d demand) Word {
		chars := s.take(d)
		if len(chars) == 0 {
			return heap.False
		} else if last := len(chars) - 1; chars[last] == heap.Int(int('\n')) {
			chars = chars[:last]
		}
		return c.List(chars...)
	})
	reader("atEnd", demand{chars: 1}, func(_ *vm.Call, s *stream, _ demand) Word { return heap.Bool(s.atEnd()) })
	r.proc("Boot.unGetC", withStream(outside.Read, func(_ *vm.Call, s *stream) Word {
		s.unread()
		return heap.None
	}), store.SmallInt)
}

// The flags of OS.open that choose an encoding, above those of outside.Flags.
const (
	flagText = 1 << (8 + iota)
	flagBinary
)

func openFlags(c *vm.Call, arg int) (flags uint32, ok bool) {
	return flagSet(c, arg, "list of flags such as 'O_RDONLY'", map[string]uint32{
		"O_WRONLY": uint32(outside.WriteOnly), "O_RDWR": uint32(outside.ReadWrite), "O_APPEND": uint32(outside.Append),
		"O_CREAT": uint32(outside.Create), "O_EXCL": uint32(outside.Exclusive), "O_TRUNC": uint32(outside.Truncate),
		"O_SYNC": uint32(outside.Sync), "O_TEXT": flagText, "O_BINARY": flagBinary,
		"O_RDONLY": 0, "O_NONBLOCK": 0, "O_NOCTTY": 0, "O_NOCCTY": 0, // the last is the documents' spelling
	})
}

func openFile(c *vm.Call) Word {
	flags, ok := openFlags(c, 1)
	if !ok {
		return heap.Stopped
	}
	mode, ok := permissions(c, 2)
	if !ok {
		return heap.Stopped
	}
	env, path := envOf(c), c.Text(0)
	files := env.files()
	// The machine's standard streams need not be the process's.
	if handle := slices.Index([]string{"/dev/stdin", "/dev/stdout", "/dev/stderr"}, path); handle >= 0 {
		return files.add(files.standard[handle])
	}
	found := env.ask(outside.Request{Op: outside.Stat, Name: path})
	s := &stream{
		name: path, slow: !found.Failed() && found.Kind != outside.Regular && found.Kind != outside.Directory,
		encoding: encoding{binary: flags&flagBinary != 0, crlf: flags&flagText != 0 && env.endsLinesWithCRLF()},
	}
	request := outside.Request{Op: outside.Open, Name: path, Flags: outside.Flags(flags), Mode: mode}
	opened := func(_ *vm.Call, answer outside.Answer) Word {
		s.handle = answer.Handle
		return files.add(s)
	}
	if s.slow { // a named pipe opens only when its other end does
		return performSlowly(c, request, opened)
	}
	return perform(c, request, opened)
}

func readFile(c *vm.Call, s *stream) Word {
	d := demand{chars: everything}
	if size := c.Args[1]; size != c.Atom("all") {
		if !store.Int.Has(size) || isNegative(size) {
			return c.TypeError(1, "size that is 0 or more, or `all`")
		}
		d = demand{chars: clamped(size), exact: true}
	}
	return s.input(c, d, func(c *vm.Call) Word {
		chars := s.take(d)
		return c.Tuple(heap.Hash, c.ListOnto(chars, c.Args[2]), heap.Int(len(chars)))
	})
}

// seekFile takes the origin and the offset in either order, since Mozart's documents and its library disagree.
func seekFile(c *vm.Call, s *stream) Word {
	origin, offset := 1, 2
	if store.Int.Has(c.Args[origin]) {
		origin, offset = offset, origin
	}
	whence, known := map[Word]int{
		c.Atom("SEEK_SET"): io.SeekStart, c.Atom("SEEK_CUR"): io.SeekCurrent, c.Atom("SEEK_END"): io.SeekEnd,
	}[c.Args[origin]]
	switch {
	case !known:
		return c.TypeError(origin, "origin: 'SEEK_SET', 'SEEK_CUR' or 'SEEK_END'")
	case !store.Int.Has(c.Args[offset]):
		return c.TypeError(offset, store.Int.String())
	}
	return s.seek(c, clamped(c.Args[offset]), whence)
}
