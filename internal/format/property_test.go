package format_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/oztools/oztools/internal/format"
	"github.com/oztools/oztools/internal/syntax"
)

type failer interface {
	Fatalf(format string, args ...any)
}

// checkInvariants requires of a text that parses that formatting keeps its
// tokens and its lines, and that formatting again changes nothing.
func checkInvariants(t failer, text string) {
	edits, err := format.Source(fileOf(text))
	if err != nil {
		return
	}
	formatted := applyBlanks(t, text, edits)
	if again, err := format.Source(fileOf(formatted)); err != nil || len(again) > 0 {
		t.Fatalf("%q became %q, and then: %+v, %v", text, formatted, again, err)
	}
	if before, after := tokensOf(text), tokensOf(formatted); !slices.Equal(before, after) {
		t.Fatalf("the tokens %q became %q", before, after)
	}
	if fileOf(text).LineOf(int32(len(text))) != fileOf(formatted).LineOf(int32(len(formatted))) {
		t.Fatalf("%q and %q differ in their number of lines", text, formatted)
	}
}

// applyBlanks applies edits that must be in order and touch only blanks.
func applyBlanks(t failer, text string, edits []format.Edit) string {
	var done int32
	for _, e := range edits {
		if e.Start < done || strings.Trim(text[e.Start:e.End]+e.Text, " \t") != "" {
			t.Fatalf("bad edit %+v of %q", e, text)
		}
		done = e.End
	}
	return format.Apply(text, edits)
}

func tokensOf(text string) []string {
	var tokens []string
	for _, t := range syntax.Tokens(fileOf(text)) {
		spelling := t.Text()
		if t.Kind == syntax.CommentToken || t.Kind == syntax.DirectiveToken {
			spelling = strings.Join(strings.Fields(spelling), " ")
		}
		tokens = append(tokens, fmt.Sprint(t.Kind, t.Label, t.Inactive, spelling))
	}
	return tokens
}

func TestAnyLayoutKeepsTheInvariants(t *testing.T) {
	program := goldens(t)[0].want
	words := strings.Fields(regexp.MustCompile(`%.*`).ReplaceAllString(program, ""))
	gap := rapid.SampledFrom([]string{" ", "\t", "\n", " \r\n  ", "\r \n", "\n\n      ", "\n\f ",
		" % a \n", "\n% b\n", "\n   % c\n   ", " /* d \n\t e */ ", "\n  /*\n*/\n", "\n\\ifdef X\n if (\n\\endif\n"})
	rapid.Check(t, func(t *rapid.T) {
		var text strings.Builder
		for _, word := range words {
			text.WriteString(word + gap.Draw(t, "gap"))
		}
		if _, err := format.Source(fileOf(text.String())); err != nil {
			t.Fatal(err)
		}
		checkInvariants(t, text.String())
	})
}

func FuzzFormat(f *testing.F) {
	for _, c := range goldens(f) {
		f.Add([]byte(c.text), int32(len(c.text)/2))
	}
	f.Fuzz(func(t *testing.T, data []byte, cursor int32) {
		file := syntax.NewFile("a.oz", data)
		file.Text = strings.ReplaceAll(file.Text, `\insert`, `\define`) // read nothing from the disk
		checkInvariants(t, file.Text)
		applyBlanks(t, file.Text, format.OnType(file, cursor))
		edits, _ := format.Range(file, cursor/2, cursor)
		applyBlanks(t, file.Text, edits)
	})
}
