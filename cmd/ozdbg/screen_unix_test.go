//go:build unix

package main

import (
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"
)

// screen is a terminal, on a tmux server of the test's own.
type screen struct {
	*testing.T
	socket string
}

func (s screen) tmux(args ...string) string {
	s.Helper()
	output, err := exec.Command("tmux", append([]string{"-f", os.DevNull, "-S", s.socket}, args...)...).CombinedOutput()
	if err != nil {
		s.Fatalf("tmux %v: %v\n%s", args, err, output)
	}
	return string(output)
}

// press sends keys, and waits until the screen ends with the given text.
func (s screen) press(ending string, keys ...string) {
	s.Helper()
	s.await(strings.HasSuffix, ending, keys)
}

// pressUntil sends keys, and waits until the text is anywhere on the screen.
func (s screen) pressUntil(text string, keys ...string) {
	s.Helper()
	s.await(strings.Contains, text, keys)
}

func (s screen) await(shows func(screen, text string) bool, text string, keys []string) {
	s.Helper()
	s.tmux(append([]string{"send-keys"}, keys...)...)
	for giveUp := time.Now().Add(time.Minute); ; time.Sleep(10 * time.Millisecond) {
		shown := s.tmux("capture-pane", "-p")
		if shows(strings.TrimSpace(shown), text) {
			return
		}
		if time.Now().After(giveUp) {
			s.Fatalf("after %q the screen lacks %q:\n%s", keys, text, shown)
		}
	}
}

// needTmux skips a test without tmux, except in CI, where it must then fail.
func needTmux(t *testing.T) {
	t.Helper()
	if _, err := exec.LookPath("tmux"); err != nil && os.Getenv("CI") != "true" {
		t.Skip("tmux is not installed")
	}
}
