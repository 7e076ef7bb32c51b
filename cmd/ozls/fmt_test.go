package main

import "testing"

func TestFmtCheckStatus(t *testing.T) {
	for want, text := range []string{0: "skip", 1: " skip", 2: "thread"} {
		f := formatter{check: true}
		if f.report(f.contents("a.oz", []byte(text))); f.status != want {
			t.Errorf("%q: status %d, want %d", text, f.status, want)
		}
	}
}
