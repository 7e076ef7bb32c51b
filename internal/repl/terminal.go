package repl

import (
	"bytes"
	"errors"
	"io"
	"os"
	"sync/atomic"

	"golang.org/x/term"
)

const (
	keyCtrlC = 3
	// clearAndEnter is Ctrl-E, Ctrl-U and Enter.
	clearAndEnter = "\x05\x15\r"
)

// terminal edits lines. Output from threads goes through the editor, which keeps
// the prompt and the half-typed line below it.
type terminal struct {
	editor  *term.Terminal
	history *history
	saved   *term.State
	signals chan os.Signal

	editing, dropped atomic.Bool
}

// openTerminal returns nil unless a person can both type and see.
func openTerminal() *terminal {
	if !term.IsTerminal(int(os.Stdout.Fd())) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	saved, err := term.MakeRaw(int(os.Stdin.Fd()))
	if err != nil {
		return nil
	}
	t := &terminal{saved: saved, history: loadHistory(), signals: make(chan os.Signal, 1)}
	typed := make(chan []byte, 1024)
	t.editor = term.NewTerminal(struct {
		io.Reader
		io.Writer
	}{&keyReader{typed: typed}, os.Stdout}, "")
	t.editor.History = t.history
	go t.readKeys(typed)
	return t
}

// readKeys sees Ctrl-C even while an input runs, since a raw terminal sends no signal.
func (t *terminal) readKeys(typed chan<- []byte) {
	defer close(typed)
	for {
		buffer := make([]byte, 256)
		n, err := os.Stdin.Read(buffer)
		if err != nil {
			return
		}
		keys := buffer[:n]
		if at := bytes.LastIndexByte(keys, keyCtrlC); at >= 0 && t.editing.Load() {
			t.dropped.Store(true)
			keys = append([]byte(clearAndEnter), keys[at+1:]...)
		} else if at >= 0 {
			keys = keys[at+1:]
			select {
			case t.signals <- os.Interrupt:
			default:
			}
		}
		typed <- keys
	}
}

type keyReader struct {
	typed   <-chan []byte
	pending []byte
}

func (r *keyReader) Read(buffer []byte) (int, error) {
	for len(r.pending) == 0 {
		var open bool
		if r.pending, open = <-r.typed; !open {
			return 0, io.EOF
		}
	}
	n := copy(buffer, r.pending)
	r.pending = r.pending[n:]
	return n, nil
}

func (t *terminal) readLine(prompt string) (string, error) {
	if width, height, err := term.GetSize(int(os.Stdout.Fd())); err == nil && width > 0 {
		_ = t.editor.SetSize(width, height) // it fails only if writing does, and so will ReadLine
	}
	t.editor.SetPrompt(prompt)
	t.editing.Store(true)
	line, err := t.editor.ReadLine()
	t.editing.Store(false)
	t.editor.SetPrompt("")
	select {
	case <-t.signals:
	default:
	}
	if t.dropped.Swap(false) {
		return "", errDropped
	}
	if errors.Is(err, term.ErrPasteIndicator) {
		err = nil
	}
	return line, err
}

func (t *terminal) interrupts() <-chan os.Signal { return t.signals }

func (t *terminal) streams() (stdout, stderr io.Writer) { return t.editor, t.editor }

func (t *terminal) close() {
	_ = term.Restore(int(os.Stdin.Fd()), t.saved) // there is nothing else to try
	_, _ = os.Stdout.WriteString("\n")
	t.history.save()
}
