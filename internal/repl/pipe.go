package repl

import (
	"bufio"
	"io"
	"os"
	"os/signal"
	"strings"
)

// pipe reads inputs that nobody is typing, so it shows no prompts.
type pipe struct {
	in      *bufio.Reader
	signals chan os.Signal
}

func openLines() lines {
	if t := openTerminal(); t != nil {
		return t
	}
	p := &pipe{bufio.NewReader(os.Stdin), make(chan os.Signal, 1)}
	signal.Notify(p.signals, os.Interrupt)
	return p
}

func (p *pipe) readLine(string) (string, error) {
	line, err := p.in.ReadString('\n')
	if line != "" {
		err = nil
	}
	select {
	case <-p.signals: // one that came while nothing ran
	default:
	}
	return strings.TrimPrefix(strings.TrimRight(line, "\r\n"), "\ufeff"), err
}

func (p *pipe) interrupts() <-chan os.Signal { return p.signals }

func (p *pipe) streams() (stdout, stderr io.Writer) { return os.Stdout, os.Stderr }

func (p *pipe) close() { signal.Stop(p.signals) }
