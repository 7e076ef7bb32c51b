package oztools_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// TestManualMentions checks the commands that are only named, or too slow to run: that
// their subcommands, flags, packages, tests and benchmarks exist.
func TestManualMentions(t *testing.T) {
	offered := names{}
	offered.addCommands(t)
	forEachPage(t, func(t *testing.T, p page) {
		for _, command := range p.mentionedCommands() {
			switch words := strings.Fields(command); words[0] {
			case "ozdbg", "ozls":
				checkOurCommand(t, offered, words)
			case "go":
				checkGoCommand(t, words)
			}
		}
	})
}

func (p page) mentionedCommands() (commands []string) {
	var texts []string
	for _, match := range regexp.MustCompile("`([^`]+)`").FindAllStringSubmatch(p.prose, -1) {
		texts = append(texts, strings.Join(strings.Fields(match[1]), " "))
	}
	for _, b := range p.blocks {
		for line := range strings.Lines(b.text) {
			if !b.is("console") || strings.HasPrefix(line, "$ ") {
				texts = append(texts, line)
			}
		}
	}
	// A command ends at a comment, a description, a pipe or the program's own arguments.
	command := regexp.MustCompile(`(?m)^(?:\$ )?((?:ozdbg|ozls|go) .*?)(?:  | # | \| | && |\[-- | -- |$)`)
	for _, match := range command.FindAllStringSubmatch(strings.Join(texts, "\n"), -1) {
		commands = append(commands, match[1])
	}
	return commands
}

func checkOurCommand(t *testing.T, offered names, words []string) {
	path, rest := "command "+words[0], words[1:]
	for len(rest) > 0 && offered[path+" "+rest[0]] && !strings.HasPrefix(rest[0], "-") {
		path, rest = path+" "+rest[0], rest[1:]
	}
	if len(rest) == len(words)-1 && len(rest) > 0 && regexp.MustCompile(`^[a-z]+$`).MatchString(rest[0]) && rest[0] != "help" {
		t.Errorf("%s: there is no such command", words)
	}
	for _, flag := range regexp.MustCompile(`--[a-z-]+`).FindAllString(strings.Join(rest, " "), -1) {
		if !offered[path+" "+flag] {
			t.Errorf("%s: there is no flag %s", words, flag)
		}
	}
}

func checkGoCommand(t *testing.T, words []string) {
	at := slices.IndexFunc(words, func(word string) bool { return word == "." || strings.HasPrefix(word, "./") })
	if at < 0 {
		return
	}
	folder, recursive := strings.CutSuffix(words[at], "/...")
	if _, err := os.Stat(folder); err != nil {
		t.Errorf("%s: %v", words, err)
	}
	for flag, prefix := range map[string]string{"-run": "Test", "-bench": "Benchmark", "-fuzz": "Fuzz"} {
		i := slices.Index(words, flag) + 1
		if i == 0 || i == len(words) || recursive || words[i] == "'^$'" {
			continue
		}
		topLevel, _, _ := strings.Cut(strings.Trim(words[i], `'"`), "/")
		for pattern := range strings.SplitSeq(topLevel, "|") {
			if !slices.ContainsFunc(testFunctions(t, folder, prefix), regexp.MustCompile(pattern).MatchString) {
				t.Errorf("%s: nothing matches %s", words, pattern)
			}
		}
	}
}

func testFunctions(t *testing.T, folder, prefix string) (functions []string) {
	paths, _ := filepath.Glob(filepath.Join(folder, "*_test.go"))
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range regexp.MustCompile(`(?m)^func (`+prefix+`\w*)`).FindAllSubmatch(text, -1) {
			functions = append(functions, string(match[1]))
		}
	}
	return functions
}
