// Package repl feeds a machine from a terminal or a pipe, one input at a time.
package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/oztools/oztools/internal/cli"
	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/runtime"
	"github.com/oztools/oztools/tracer"
)

const (
	prompt     = "oz> "
	morePrompt = "... "
	inputName  = "<input>"

	// lastWords is how long threads may go on after piped input has ended.
	lastWords = time.Second

	help = `Type Oz code. An expression prints its value, and a definition declares its name.
Threads keep running between inputs, and an input that blocks goes on when it can.
  :threads    say what every thread is doing
  :load FILE  feed a file
  :stop       terminate every thread
  :quit       leave (or Ctrl-D)
Ctrl-C interrupts the running input, or drops the one being typed.`
)

// errDropped is what reading a line gives when Ctrl-C is pressed.
var errDropped = errors.New("input dropped")

// lines is where inputs come from, and where everything is printed.
type lines interface {
	readLine(prompt string) (string, error)
	// interrupts signals Ctrl-C while an input runs.
	interrupts() <-chan os.Signal
	streams() (stdout, stderr io.Writer)
	close()
}

type session struct {
	lines
	machine  *runtime.Machine
	stderr   io.Writer
	color    bool
	line     int
	requests chan chan lineResult // the program wants a line of standard input
}

type lineResult struct {
	text string
	err  error
}

// Run feeds the files and then standard input, and returns the exit status.
func Run(options runtime.Options, files []string) (int, error) {
	s := &session{lines: openLines(), color: cli.Color(os.Stderr), line: 1, requests: make(chan chan lineResult)}
	defer s.close()
	options.Stdout, options.Stderr = s.streams()
	options.Stdin, options.OnFinding = &programInput{requests: s.requests}, s.printFinding
	s.stderr, s.machine = options.Stderr, runtime.New(options)
	if _, interactive := s.lines.(*terminal); interactive {
		s.say("Oz Tools. Type :help for help, and Ctrl-D to leave.")
	}
	for _, path := range files {
		s.report(s.feed(runtime.Source{Path: path}))
	}
	s.readInputs()
	ended := s.ended()
	result, err := s.machine.Close()
	if !ended {
		result.Status = 0 // a mistake at the prompt is no failure of the session
	}
	return result.Status, err
}

func (s *session) ended() bool {
	select {
	case <-s.machine.Done():
		return true
	default:
		return false
	}
}

// next reads a line, unless the program ends first.
func (s *session) next(prompt string) (string, error) {
	if s.ended() {
		return "", io.EOF
	}
	result := make(chan lineResult, 1)
	go func() {
		text, err := s.readLine(prompt)
		result <- lineResult{text, err}
	}()
	select {
	case r := <-result:
		return r.text, r.err
	case <-s.machine.Done():
		return "", io.EOF
	}
}

func (s *session) readInputs() {
	var typed []string
	var unfinished error
	for {
		line, err := s.next([]string{prompt, morePrompt}[min(len(typed), 1)])
		switch {
		case errors.Is(err, errDropped):
			s.line, typed, unfinished = s.line+len(typed), nil, nil
			continue
		case err != nil:
			s.report(unfinished)
			s.linger()
			return
		case len(typed) == 0 && strings.HasPrefix(strings.TrimSpace(line), ":"):
			if s.line++; !s.command(strings.TrimSpace(line)) {
				return
			}
			continue
		}
		typed = append(typed, line)
		err = s.feed(runtime.Source{Path: inputName, Line: s.line, Text: strings.Join(typed, "\n"), Prompt: true})
		var invalid *runtime.CompileError
		if unfinished = err; !errors.As(err, &invalid) || !invalid.Incomplete {
			s.report(err)
			s.line, typed, unfinished = s.line+len(typed), nil, nil
		}
	}
}

// linger lets the threads of a piped script finish what they are about to do.
func (s *session) linger() {
	if _, interactive := s.lines.(*terminal); interactive {
		return
	}
	for deadline := time.Now().Add(lastWords); !s.ended() && time.Now().Before(deadline) && !s.machine.Snapshot().AtRest; {
		time.Sleep(lastWords / 50)
	}
}

// command reports false to end the session.
func (s *session) command(line string) bool {
	switch name, argument, _ := strings.Cut(line, " "); name {
	case ":quit", ":q":
		return false
	case ":help", ":h", ":?":
		s.say(help)
	case ":load", ":l":
		if path := strings.Trim(argument, ` '"`); path == "" {
			s.say("name a file, as in `:load lists.oz`")
		} else {
			s.report(s.feed(runtime.Source{Path: path}))
		}
	case ":stop":
		s.machine.TerminateAll()
	case ":threads", ":t":
		active, blocked := s.machine.Snapshot().Activities()
		for _, place := range append(active, blocked...) {
			s.say(strings.TrimPrefix(place.String()+": ", ": ") + place.Note)
		}
		if len(active)+len(blocked) == 0 {
			s.say("there are no threads")
		}
	default:
		s.say("there is no command " + name + "; try :help")
	}
	return true
}

// feed runs one input, while serving Ctrl-C and the program's own reading.
func (s *session) feed(source runtime.Source) error {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	var blocked []tracer.Thread
	done := make(chan error)
	go func() {
		var err error
		blocked, err = s.machine.Feed(ctx, source)
		done <- err
	}()
	for {
		select {
		case <-s.interrupts():
			cancel()
		case reply := <-s.requests:
			text, err := s.next("")
			if reply <- (lineResult{text, err}); errors.Is(err, errDropped) {
				cancel()
			}
		case err := <-done:
			for _, t := range blocked {
				s.say(fmt.Sprintf("%s: note: this input %s%s", t.Place, t.Activity(), outlook(t)))
			}
			return err
		}
	}
}

func outlook(t tracer.Thread) string {
	if t.State == tracer.Waiting {
		return "; it goes on when it can"
	}
	return "; nothing can end this wait"
}

func (s *session) report(err error) {
	var invalid *runtime.CompileError
	switch {
	case errors.As(err, &invalid):
		for _, f := range invalid.Findings {
			s.printFinding(f)
		}
	case errors.Is(err, context.Canceled):
		s.say("interrupted; threads that the input started still run, and :stop ends them")
	case err != nil:
		s.say(err.Error())
	}
}

// If the stream of errors fails, there is nowhere left to say so.

func (s *session) printFinding(f runtime.Finding) { _ = finding.WriteText(s.stderr, f, s.color) }

func (s *session) say(text string) { _, _ = fmt.Fprintln(s.stderr, finding.PrintableLines(text)) }
