package main

import (
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync/atomic"
)

func outputOf(command ...string) (string, error) {
	output, err := exec.Command(command[0], command[1:]...).CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", strings.Join(command, " "), err, output)
	}
	return strings.TrimSpace(string(output)), nil
}

// tmux is the socket of a server of our own.
type tmux string

func (socket tmux) do(args ...string) (string, error) {
	return outputOf(append([]string{"tmux", "-f", os.DevNull, "-S", string(socket)}, args...)...)
}

func residentMegabytes(pid string) (float64, error) {
	text, err := outputOf("ps", "-o", "rss=", "-p", pid)
	if err != nil {
		return 0, err
	}
	kilobytes, err := strconv.ParseFloat(text, 64)
	return kilobytes / 1024, err
}

// lastLine keeps the last line that a process has written.
type lastLine struct{ line atomic.Value }

func (l *lastLine) Write(text []byte) (int, error) {
	if lines := strings.TrimSpace(string(text)); lines != "" {
		l.line.Store(lines[strings.LastIndexByte(lines, '\n')+1:])
	}
	return len(text), nil
}

func (l *lastLine) String() string {
	line, _ := l.line.Load().(string)
	return line
}
