package cli

import (
	"io"
	"strings"
	"testing"
)

func TestFooterStaysUnderTheOutput(t *testing.T) {
	var screen strings.Builder
	footer := &Footer{screen: &screen, size: func() (int, int) { return 12, 24 }}
	above := footer.Above(&screen)
	const erase = "\r\x1b[J"
	for _, step := range []struct {
		name string
		act  func()
		want string
	}{
		{"drawn", func() { footer.Show([]string{"1|_", "f(_)"}) }, erase + "1|_\nf(_)\n\x1b[2A"},
		{"unchanged", func() { footer.Show([]string{"1|_", "f(_)"}) }, ""},
		{"erased for output", func() { _, _ = io.WriteString(above, "name? ") }, erase + "name? "},
		{"not drawn over a prompt", func() { footer.Show([]string{"1|_"}) }, ""},
		{"line ended", func() { _, _ = io.WriteString(above, "\n") }, "\n"},
		{"abridged", func() { footer.Show([]string{"1|2|3|4|5|6|7|8|_"}) }, erase + "1|2…6|7|8|_\n\x1b[1A"},
		{"wide characters", func() { footer.Show([]string{"日本語日本語日本語"}) }, erase + "日…語日本語\n\x1b[1A"},
		{"closed", footer.Close, erase},
		{"stays closed", func() { footer.Show([]string{"1|_"}) }, ""},
	} {
		screen.Reset()
		if step.act(); screen.String() != step.want {
			t.Errorf("%s: wrote %q, want %q", step.name, screen.String(), step.want)
		}
	}
}

func TestFooterShowsEscapesAsText(t *testing.T) {
	var screen strings.Builder
	footer := &Footer{screen: &screen, size: func() (int, int) { return 80, 24 }}
	if footer.Show([]string{"\x1b[31mred"}); strings.Contains(screen.String(), "\x1b[31m") || !strings.Contains(screen.String(), "[31mred") {
		t.Errorf("wrote %q", screen.String())
	}
}
