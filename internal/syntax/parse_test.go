package syntax_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/internal/syntax/syntaxtest"
)

func parse(text string) *syntax.Unit {
	return syntax.Parse(syntax.NewFile("test.oz", []byte(text)), syntax.Options{ReadFile: files(nil).read})
}

func TestMarkedErrors(t *testing.T) {
	syntaxtest.Run(t, "testdata/*.oz", func(f *syntax.File) (reports []syntaxtest.Report) {
		for _, e := range syntax.Parse(f, syntax.Options{}).Errors {
			reports = append(reports, syntaxtest.Report{Line: f.LineOf(e.Start), Description: e.Message + "; " + e.Hint})
		}
		return reports
	})
}

// shape writes a tree as nested lists, with each literal's value.
func shape(n syntax.Node) string {
	head := reflect.TypeOf(n).Elem().Name()
	switch n := n.(type) {
	case *syntax.Var:
		if n.Output {
			return "?" + n.Name
		}
		return n.Name
	case *syntax.Atom:
		return "'" + n.Name + "'"
	case *syntax.Int:
		return n.Value.String()
	case *syntax.Float:
		return fmt.Sprintf("%gf", n.Value)
	case *syntax.String:
		return fmt.Sprintf("%q", n.Value)
	case *syntax.Binary:
		head = n.Op
	case *syntax.Unary:
		head = n.Op
	case *syntax.Generator:
		head = fmt.Sprint("Generator", n.Kind)
	}
	parts := []string{head}
	syntax.Children(n, func(child syntax.Node) { parts = append(parts, shape(child)) })
	return "(" + strings.Join(parts, " ") + ")"
}

func TestShapes(t *testing.T) {
	for text, want := range map[string]string{
		"A = B = C":                          "(= A (= B C))",
		"A - B - C * D":                      "(- (- A B) (* C D))",
		"A orelse B andthen C == D":          "(orelse A (andthen B (== C D)))",
		"A#B|C#D|E":                          "(Cons (Pair A B) (Pair C D) E)",
		"D.K := V + 1":                       "(:= (. D K) (+ V 1))",
		"(D.K) := V":                         "(:= (Local (Block (. D K))) V)",
		"@A.b ~A.b":                          "(. (@ A) 'b') (~ (. A 'b'))",
		"X.1.2 X. 1.2":                       "(. (. X 1) 2) (. (. X 1) 2)",
		"X =<: Y :: 1#2":                     "(=<: X (:: Y (Pair 1 2)))",
		"C, m(?X) + 1":                       "(+ (, C (Record 'm' (Field ?X))) 1)",
		"f(a) f (a)":                         "(Record 'f' (Field 'a')) 'f' (Local (Block 'a'))",
		"f(b:1...)":                          "(Record 'f' (Field 'b' 1))",
		"~12 017 0xFf ~0b11 &a &\\101":       "-12 15 255 -3 97 65",
		"123456789012345678901234567":        "123456789012345678901234567",
		"1. ~1.5e2 2.5E~1":                   "1f -150f 0.25f",
		"'a\\'b' `x\\x41` 'end'":             "'a'b' `xA` 'end'",
		"\"é\\351\\t\r\n\r\" &€":             `"éé\t\n\n" 8364`,
		"if {P} A then B end":                "(If (Local (Block (Call P) A)) (Block B))",
		"case A of X=b andthen C then D end": "(Case A (Clause (= X 'b') C (Block D)))",
		"case A of b then C elseof d then E elseif F then G end": "(Case A (Clause 'b' (Block C)) (Clause 'd' (Block E)) (If F (Block G)))",
		"for I in 1..N;2 do A end":                               "(For (Generator1 I 1 N 2) (Block A))",
		"for I in (A;B) J in (C) do D end":                       "(For (Generator2 I A B) (Generator0 J (Local (Block C))) (Block D))",
		"for X from G max:M lazy do A end":                       "(For (Generator3 X G) (LoopFeature 'maximize' M) (LoopFeature 'lazy') (Block A))",
		"local (A B) in C end":                                   "(Local (Block A B C))",
	} {
		u := parse(text)
		if len(u.Errors) > 0 {
			t.Errorf("%s: %v", text, u.Errors[0])
			continue
		}
		var got []string
		for _, n := range u.Pieces[0].Body {
			got = append(got, shape(n))
		}
		if got := strings.Join(got, " "); got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestSpansAndComments(t *testing.T) {
	u := parse("% one\nif A then f(x:~1) /* two */ elseif B then {P} end % three")
	var got []string
	syntax.Walk(u.Pieces[0].Body[0], func(n syntax.Node) bool {
		if _, isBlock := n.(*syntax.Block); !isBlock {
			got = append(got, n.Where().Text())
		}
		return true
	})
	for _, c := range u.Comments {
		got = append(got, c.Text())
	}
	want := []string{
		"if A then f(x:~1) /* two */ elseif B then {P} end", "A", "f(x:~1)", "f", "x:~1", "x", "~1",
		"elseif B then {P}", "B", "{P}", "P", "% one", "/* two */", "% three",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q\nwant %q", got, want)
	}
}

func TestIncomplete(t *testing.T) {
	for text, want := range map[string]bool{
		"fun {F X}\n": true, "{Show 1 +": true, "declare": true, "X = \"ab\n": true, "/* a": true,
		"\\ifdef A\n": true, "case X of a": true, "local X in\nX = 1": true, "if X\n{P}": true,
		"declare X": false, "{Show 1}}": false, "fun {F} ) ": false, "{P ;\n\"a": false, "{P f(a}": false,
	} {
		if got := parse(text).Incomplete(); got != want {
			t.Errorf("%q: incomplete is %v", text, got)
		}
	}
}

func depth(n syntax.Node) int {
	deepest := 0
	syntax.Children(n, func(child syntax.Node) { deepest = max(deepest, depth(child)) })
	return deepest + 1
}

func TestLimits(t *testing.T) {
	const n = 100_000
	repeat := strings.Repeat
	chain := repeat("+1", syntax.MaxDepth/2)
	for name, text := range map[string]string{
		"brackets":      repeat("[", n) + "1" + repeat("]", n),
		"open brackets": repeat("(", n),
		"left chain":    "1" + repeat("+1", n),
		"right chain":   repeat("X=", n) + "X",
		"prefixes":      repeat("@", n) + "X",
		"elseif":        "if A then B " + repeat("elseif A then B ", n) + "end",
		"pattern":       "case A of " + repeat("X=", n) + "X then B end",
		"nested chains": repeat("(", 20) + "1" + repeat(chain+")", 20),
		"size":          repeat(" ", syntax.MaxSize+1),
	} {
		u := parse(text)
		if len(u.Errors) != 1 || u.Errors[0].Cause != syntax.TooLarge || u.Incomplete() {
			t.Errorf("%s: errors are %v", name, u.Errors[:min(len(u.Errors), 3)])
		}
		for _, piece := range u.Pieces {
			if d := depth(piece); d > 3*syntax.MaxDepth {
				t.Errorf("%s: the tree is %d deep", name, d)
			}
		}
	}
	for _, flat := range []string{"[" + repeat("1 ", n) + "]", repeat("1|", n) + "nil", repeat("a#", n) + "a", repeat("{P} ", n)} {
		if u := parse(flat); len(u.Errors) > 0 || depth(u.Pieces[0]) > 3 {
			t.Errorf("%.20s: errors are %v", flat, u.Errors)
		}
	}
}

// Deleting any `end` that has a line to itself gives one error, at its construct.
func TestBlameForEachMissingEnd(t *testing.T) {
	for _, p := range syntaxtest.Programs(t, "testdata/valid.oz") {
		for _, piece := range parse(p.Text).Pieces {
			syntax.Walk(piece, func(n syntax.Node) bool {
				switch n.(type) {
				case *syntax.Piece, *syntax.Block, *syntax.Clause, *syntax.Branch, *syntax.Binary:
					return true
				}
				s := n.Where()
				if before, ok := strings.CutSuffix(s.Text(), "end"); ok && strings.HasSuffix(strings.TrimRight(before, " "), "\n") {
					errs := parse(p.Text[:s.End-3] + p.Text[s.End:]).Errors
					if len(errs) != 1 || errs[0].Start != s.Start {
						t.Errorf("without the end of line %d: %v", s.File.LineOf(s.Start), errs)
					}
				}
				return true
			})
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, p := range syntaxtest.Programs(f, "testdata/*.oz") {
		f.Add(p.Text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		u := parse(text)
		for _, e := range u.Errors {
			_, _ = e.String(), e.Text()
		}
		for _, piece := range u.Pieces {
			checkNesting(t, piece, len(u.Errors) == 0)
		}
	})
}

// checkNesting checks that spans are in range and, in a correct tree, within their parents.
func checkNesting(t *testing.T, parent syntax.Node, correct bool) {
	outer := parent.Where()
	_ = outer.Text()
	if _, bad := parent.(*syntax.Bad); bad && correct {
		t.Errorf("a Bad node at %d without an error", outer.Start)
	}
	syntax.Children(parent, func(child syntax.Node) {
		if inner := child.Where(); correct && (inner.Start < outer.Start || inner.End > outer.End) {
			t.Errorf("%q lies outside its parent %q", inner.Text(), outer.Text())
		}
		checkNesting(t, child, correct)
	})
}

func BenchmarkParse10000Lines(b *testing.B) {
	program := syntaxtest.Programs(b, "testdata/valid.oz")[0].Text + "\n"
	text := strings.Repeat(program, 10_000/strings.Count(program, "\n"))
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		parse(text)
	}
}
