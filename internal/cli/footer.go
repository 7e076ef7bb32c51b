package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/oztools/oztools/internal/finding"
)

const (
	footerInterval = 100 * time.Millisecond
	maxFooterLines = 8
	// The footer may take one part in footerShare of the run.
	footerShare = 20
)

// Footer keeps a few changing lines under what is written to a terminal.
type Footer struct {
	screen io.Writer
	size   func() (columns, rows int)

	mu      sync.Mutex
	shown   string
	midLine bool // the output has left the cursor inside a line
	closed  bool
}

// NewFooter returns nil unless the stream is a terminal that can erase.
func NewFooter(stream *os.File) *Footer {
	if !term.IsTerminal(int(stream.Fd())) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	return &Footer{screen: stream, size: func() (columns, rows int) {
		columns, rows, _ = term.GetSize(int(stream.Fd()))
		return columns, rows
	}}
}

// Above returns a writer whose text goes above the footer.
func (f *Footer) Above(stream io.Writer) io.Writer { return aboveFooter{f, stream} }

type aboveFooter struct {
	*Footer
	stream io.Writer
}

func (w aboveFooter) Write(text []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.draw(""); len(text) > 0 {
		w.midLine = text[len(text)-1] != '\n'
	}
	return w.stream.Write(text)
}

// draw leaves the cursor at the start of the footer, so that erasing from there down removes it.
func (f *Footer) draw(text string) {
	if text == f.shown {
		return
	}
	f.shown = text
	if lines := strings.Count(text, "\n"); lines > 0 {
		text += fmt.Sprintf("\x1b[%dA", lines)
	}
	_, _ = io.WriteString(f.screen, "\r\x1b[J"+text) // the program's own output reports a terminal that is gone
}

// Show replaces the footer's lines.
func (f *Footer) Show(lines []string) {
	f.mu.Lock()
	defer f.mu.Unlock()
	columns, rows := f.size()
	if f.closed || f.midLine || columns < 2 {
		return
	}
	var text strings.Builder
	for _, line := range lines[max(len(lines)-min(maxFooterLines, rows/2), 0):] {
		text.WriteString(Abridge(finding.Printable(line), columns-1) + "\n")
	}
	f.draw(text.String())
}

// Follow shows what lines returns, again and again until done is closed.
func (f *Footer) Follow(lines func() []string, done <-chan struct{}) {
	for pause := footerInterval; ; {
		select {
		case <-done:
			return
		case <-time.After(pause):
			start := time.Now()
			f.Show(lines())
			pause = max(footerInterval, footerShare*time.Since(start))
		}
	}
}

// Close removes the footer for good.
func (f *Footer) Close() {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.draw("")
	f.closed = true
}

// Abridge fits a line into so many cells by leaving out its middle, since a stream grows at its end.
func Abridge(line string, cells int) string {
	if finding.Width(line) <= cells {
		return line
	}
	runes, room := []rune(line), cells-1
	take := func(next func(n int) rune, limit int) (n int) {
		for used := 0; used+finding.Width(string(next(n))) <= limit; n++ {
			width := finding.Width(string(next(n)))
			used, room = used+width, room-width
		}
		return n
	}
	head := take(func(n int) rune { return runes[n] }, room/3)
	tail := take(func(n int) rune { return runes[len(runes)-1-n] }, room)
	return string(runes[:head]) + "…" + string(runes[len(runes)-tail:])
}
