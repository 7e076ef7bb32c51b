package main

import "testing"

func TestFmtCheckStatus(t *testing.T) {
	for text, want := range map[string]int{"skip": 0, "skip  skip": 1, "thread": 2} {
		f := formatter{check: true}
		if f.report(f.contents("a.oz", []byte(text))); f.status != want {
			t.Errorf("%q: status %d, want %d", text, f.status, want)
		}
	}
}
