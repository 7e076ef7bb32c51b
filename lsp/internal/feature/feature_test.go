package feature_test

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"
	"go.lsp.dev/uri"

	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/lsp/internal/feature"
	"github.com/oztools/oztools/lsp/internal/workspace"
)

// TestDamagedFiles asks everything of randomly cut and edited copies of the annotated files.
func TestDamagedFiles(t *testing.T) {
	paths, err := filepath.Glob("../../testdata/features/*.txtar")
	if err != nil || len(paths) == 0 {
		t.Fatal("no archives", err)
	}
	markers, dir := regexp.MustCompile(" ?%@ .*"), t.TempDir()
	for seed, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		clean := workspace.New(workspace.UTF16)
		for _, f := range archive.Files {
			clean = clean.Open(uri.File(filepath.Join(dir, f.Name)), 1, markers.ReplaceAllString(string(f.Data), ""))
		}
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		for range 30 {
			victim := pick(random, clean.Files())
			snapshot := clean.Open(victim.URI, 2, damage(random, victim.Source.Text))
			askEverything(t, random, snapshot, snapshot.File(victim.URI))
			askEverything(t, random, snapshot, pick(random, snapshot.Files()))
		}
	}
}

func pick[T any](random *rand.Rand, items []T) T { return items[random.IntN(len(items))] }

func damage(random *rand.Rand, text string) string {
	fragments := append(strings.Fields("{ } ( ) [ ] [] . , @ ' \" ` % /* */ $ ! ? = := : é 😀 X self New"),
		"\r", "\r\n", " end ", " declare ", " in ", " meth ", " class ", " fun {", " functor ", " import ", " define ",
		" export ", " thread ", " case ", " for ", " else ", "\n\\insert 'part.oz'\n", "\n\\ifdef A\n")
	for range 1 + random.IntN(4) {
		start := random.IntN(len(text) + 1)
		end := min(len(text), start+random.IntN(30))
		switch random.IntN(6) {
		case 0:
			text = text[:start]
		case 1:
			text = text[start:]
		case 2:
			text = text[:start] + text[end:]
		default:
			text = text[:start] + pick(random, fragments) + text[start:]
		}
	}
	return strings.ToValidUTF8(text, "")
}

func askEverything(t *testing.T, random *rand.Rand, snapshot *workspace.Snapshot, f *workspace.File) {
	text, d := f.Source.Text, feature.Open(snapshot, f)
	defer func() {
		if fault := recover(); fault != nil {
			t.Logf("%s:\n%s", f.Path, text)
			panic(fault)
		}
	}()
	check := func(local bool, answers ...any) {
		eachSpan(reflect.ValueOf(answers), func(s syntax.Span) {
			if s.File == nil || s.Start < 0 || s.Start > s.End || int(s.End) > len(s.File.Text) || local && s.File != f.Source {
				t.Fatalf("the span %d-%d is outside its file, when asking about %s:\n%s", s.Start, s.End, f.Path, text)
			}
		})
	}
	end := int32(len(text))
	symbols, _ := feature.WorkspaceSymbols(t.Context(), snapshot, "")
	check(true, d.Symbols(), d.Links(), d.Tokens(0, end), d.Hints(0, end))
	check(false, symbols)
	for _, fold := range d.Folds() {
		if fold.First < 0 || fold.First >= fold.Last || fold.Last >= f.Mapper.LineCount() {
			t.Fatalf("the fold %v is outside its file:\n%s", fold, text)
		}
	}
	for range 12 {
		offset := f.Mapper.Offset(f.Mapper.Position(random.Int32N(end + 1)))
		references, _ := d.References(t.Context(), offset)
		edits, _ := d.Rename(t.Context(), offset, pick(random, []string{"Fresh", "X", "fresh"}))
		check(true, d.Complete(offset), d.Hover(offset), d.SignatureHelp(offset), d.Highlights(offset),
			d.Selections(offset), d.InlineValues(0, end, offset))
		check(false, d.Definition(offset), references, edits)
		for _, s := range d.Callables(offset) {
			owner := feature.Open(snapshot, snapshot.FileAt(s.File.Path))
			callers, _ := owner.IncomingCalls(t.Context(), s.Selection.Start, s.Selection.End)
			check(false, s, callers, owner.OutgoingCalls(s.Selection.Start, s.Selection.End))
		}
	}
}

// eachSpan finds the spans anywhere in an answer.
func eachSpan(v reflect.Value, visit func(syntax.Span)) {
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		eachSpan(v.Elem(), visit)
	case reflect.Slice:
		for i := range v.Len() {
			eachSpan(v.Index(i), visit)
		}
	case reflect.Struct:
		if span, ok := reflect.TypeAssert[syntax.Span](v); ok {
			visit(span)
		} else if v.Type() != reflect.TypeFor[syntax.File]() {
			for _, field := range v.Fields() {
				eachSpan(field, visit)
			}
		}
	}
}

// BenchmarkComplete completes in a file of 10,000 lines: one that is analysed
// already, and one that a keystroke has just changed and left broken.
func BenchmarkComplete(b *testing.B) {
	var source strings.Builder
	source.WriteString("declare\n")
	for i := range 1250 {
		fmt.Fprintf(&source, "%% Step %d.\nfun {Step%[1]d Xs Sum}\n   case Xs\n   of nil then Sum\n   [] X|Xr then\n      {Step%[1]d Xr Sum+{Abs X}}\n   end\nend\n", i)
	}
	const typed = "proc {Main Xs}\n   {Show S"
	name, text := uri.File(filepath.Join(b.TempDir(), "large.oz")), source.String()+typed+"\nend\n"
	for _, state := range []string{"analysed", "edited"} {
		b.Run(state, func(b *testing.B) {
			snapshot := workspace.New(workspace.UTF16).Open(name, 1, text)
			var times []time.Duration
			for b.Loop() {
				start := time.Now()
				if state == "edited" {
					snapshot = snapshot.Open(name, 1, text)
				}
				if len(feature.Open(snapshot, snapshot.File(name)).Complete(int32(source.Len()+len(typed))).Candidates) == 0 {
					b.Fatal("no candidates")
				}
				times = append(times, time.Since(start))
			}
			slices.Sort(times)
			b.ReportMetric(times[len(times)*95/100].Seconds()*1000, "p95-ms")
		})
	}
}
