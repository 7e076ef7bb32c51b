//go:build unix

package oztools_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/oztools/oztools/internal/live/livetest"
)

// TestManualBlocks runs each page's code in order, in a folder of its own. docs/testing.md has the rules.
func TestManualBlocks(t *testing.T) {
	forEachPage(t, func(t *testing.T, p page) {
		r := newReader(t, p)
		for i, b := range p.blocks {
			r.at = fmt.Sprintf("%s:%d", p.path, b.line)
			switch {
			case b.is("norun"):
			case b.is("oz") && i+1 < len(p.blocks) && p.blocks[i+1].is("output"):
				r.expect(r.runSnippet(b), p.blocks[i+1].text)
			case b.is("oz"):
				r.trySnippet(b)
			case b.is("console"):
				r.followTranscript(b)
			case b.is("sh"):
				for command := range strings.Lines(b.text) {
					r.expectNoMisuse(command)
				}
			case strings.HasPrefix(b.text, "$ "):
				t.Errorf("%s: tag a transcript `console`", r.at)
			}
		}
	})
}

// reader tries what a page shows.
type reader struct {
	*testing.T
	dir, at  string
	env      []string
	examples []string // the text of the Oz files that the page links to
}

func newReader(t *testing.T, p page) *reader {
	// One worker makes every report repeat.
	r := &reader{T: t, dir: t.TempDir(), env: append(os.Environ(), "GOMAXPROCS=1", "PATH="+os.Getenv(binVariable)+":"+os.Getenv("PATH"))}
	livetest.Set(t, func(name, value string) { r.env = append(r.env, name+"="+value) })
	if err := os.CopyFS(filepath.Join(r.dir, "examples"), os.DirFS("examples")); err != nil {
		t.Fatal(err)
	}
	for _, to := range p.links() {
		if text, err := os.ReadFile(to.path); err == nil && filepath.Ext(to.path) == ".oz" {
			r.save(filepath.Base(to.path), string(text))
			r.examples = append(r.examples, string(text))
		}
	}
	return r
}

func (r *reader) save(name, text string) {
	if err := os.WriteFile(filepath.Join(r.dir, name), []byte(text), 0o600); err != nil {
		r.Fatal(err)
	}
}

// shell returns both of a command's outputs, as a terminal would show them.
func (r *reader) shell(command string) (output string, status int) {
	ctx, cancel := context.WithTimeout(r.Context(), 3*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, "sh", "-c", command)
	cmd.Dir, cmd.Env, cmd.WaitDelay = r.dir, r.env, time.Minute
	cmd.Stdin = strings.NewReader("first line\nsecond line\n")
	text, err := cmd.CombinedOutput()
	if cmd.ProcessState == nil || !cmd.ProcessState.Exited() {
		r.Fatalf("%s: %s: %v\n%s", r.at, command, err, text)
	}
	return string(text), cmd.ProcessState.ExitCode()
}

// expect compares an output with the page's, where ... stands for any text, and on a line of its own for any lines.
func (r *reader) expect(output, shown string) {
	output, shown = strings.TrimRight(output, "\n")+"\n", strings.TrimRight(shown, "\n")+"\n"
	pattern := regexp.MustCompile(`(?m)^\\\.\\\.\\\.\n`).ReplaceAllLiteralString(regexp.QuoteMeta(shown), `(?:.*\n)*`)
	if !regexp.MustCompile(`\A` + strings.ReplaceAll(pattern, `\.\.\.`, `.*`) + `\z`).MatchString(output) {
		r.Errorf("%s: the page shows\n%s\nbut the output is\n%s", r.at, shown, output)
	}
}

func (r *reader) runSnippet(b block) (output string) {
	r.save("snippet.oz", b.text)
	output, status := r.shell("ozdbg run --strict snippet.oz")
	if status != 0 {
		r.Errorf("%s: the program ends with status %d:\n%s", r.at, status, output)
	} else if report, status := r.shell("ozdbg explore --runs 100 --input - snippet.oz"); status != 0 {
		r.Errorf("%s: under another schedule:\n%s", r.at, report)
	}
	return output
}

func (r *reader) trySnippet(b block) {
	mark := regexp.MustCompile(`% <- ([a-z-]+)`)
	switch name := b.tags[len(b.tags)-1]; {
	case strings.HasSuffix(name, ".oz"):
		r.save(name, b.text)
	case slices.ContainsFunc(r.examples, func(example string) bool { return strings.Contains(example, b.text) }):
	case mark.MatchString(b.text):
		r.save("snippet.oz", b.text)
		report, _ := r.shell("ozls check --findings snippet.json snippet.oz; cat snippet.json")
		for _, match := range mark.FindAllStringSubmatch(b.text, -1) {
			if !strings.Contains(report, fmt.Sprintf(`"kind": %q`, match[1])) {
				r.Errorf("%s: no finding is of the kind %s:\n%s", r.at, match[1], report)
			}
		}
	default:
		r.runSnippet(b)
	}
}

// runCommand skips what builds or installs, which has tests of its own.
func (r *reader) runCommand(command string) (output string, status int, ran bool) {
	built, underGo := strings.CutPrefix(command, "go run ./cmd/")
	if first, _, _ := strings.Cut(built, " "); slices.Contains([]string{"go", "npm", "code", "cd"}, first) {
		return "", 0, false
	}
	if output, status = r.shell(built); underGo && status != 0 {
		output += fmt.Sprintf("exit status %d\n", status)
	}
	return output, status, true
}

func (r *reader) expectNoMisuse(command string) {
	successOrFinding := []int{0, 1, 3, 4}
	if output, status, _ := r.runCommand(command); !slices.Contains(successOrFinding, status) {
		r.Errorf("%s: %s ends with status %d:\n%s", r.at, command, status, output)
	}
}

func (r *reader) followTranscript(b block) {
	for _, step := range regexp.MustCompile(`(?m)^\$ `).Split(b.text, -1)[1:] {
		command, shown, _ := strings.Cut(step, "\n")
		if b.is("varies") {
			r.expectNoMisuse(command)
		} else if output, _, ran := r.runCommand(command); ran {
			r.expect(output, shown)
		}
	}
}
