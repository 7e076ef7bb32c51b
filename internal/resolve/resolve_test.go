package resolve_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
)

func analyse(t *testing.T, text string, opts resolve.Options) (*syntax.Unit, *resolve.Info) {
	t.Helper()
	u := syntax.Parse(syntax.NewFile("test.oz", []byte(text)), syntax.Options{})
	if len(u.Errors) > 0 {
		t.Fatalf("%s: %v", text, u.Errors[0])
	}
	return u, resolve.Resolve(u, opts)
}

func variables(u *syntax.Unit) (vars []*syntax.Var) {
	for _, piece := range u.Pieces {
		syntax.Walk(piece, func(n syntax.Node) bool {
			if v, ok := n.(*syntax.Var); ok {
				vars = append(vars, v)
			}
			return true
		})
	}
	slices.SortFunc(vars, func(a, b *syntax.Var) int { return int(a.Start - b.Start) })
	return vars
}

// In these programs each variable is followed by the number of its symbol, or
// by 0 if it has none, and by ' where it binds. The test removes the notes and
// works them out again.
func TestScopes(t *testing.T) {
	notes := regexp.MustCompile(`([A-Z][a-z]*)\d+'?`)
	for _, want := range []string{
		"declare X1 = Y0 declare X2 = X2 Z3 in X2 = Z3",
		"X0 = 1 declare X1",
		"local A1#[B2 f(k:C3)]|(D4 = E5) = F0 in skip end",
		"local X1 in local !X1 = Y0 L0(K0:Z2) = X1 in skip end end",
		"local local H1 in fun {F2} H1 end H1 = 1 end in {F2 H0} end",
		"local if true then X0 = 1 end thread Y0 = 1 end {P0 Z0} in skip end",
		"declare proc {P1 X2' X2 f(Y3' !X2)} Y4 in Y4 = P1 end",
		"declare X1 in case X1 of X2'#X2#!X1 andthen G3 = X2 in G3 then G3 [] L0(K0:Y4') then G0 else Y0 end",
		"try X1 in X1 catch E2' then E2#X0 finally E0 end",
		"declare X1 in for X2' in X1 I3' in X1;I3<X2;I3+1 while:X2 default:X1 return:R4' do {R4 I3} end",
		"declare class C1 from B0 attr A2:A2 !C1 meth M3(K0:X4' Y5'<=X4)=Z6' {M3 A2 Z6} end end in A0",
		"functor require R1' prepare P2 = R1#I0 import I3'(f:F4') export D5 P2 define D5 = I3#F4#P2 end",
		"cond X1 in X1 = 1 then X1 [] X0 = 2 then skip end",
		"{Show1 Map2 System3 List4} local Map5 in Map5 end Map2 _ = functor define {Show1} end",
		"functor define {Show0 Map1 System0 List2} end",
	} {
		text := notes.ReplaceAllString(want, "$1")
		u, info := analyse(t, text, resolve.Options{})
		numbers := map[*resolve.Symbol]int{nil: 0}
		var got strings.Builder
		done := int32(0)
		for _, v := range variables(u) {
			s := info.Symbol(v)
			if _, seen := numbers[s]; !seen {
				numbers[s] = len(numbers)
			}
			fmt.Fprint(&got, text[done:v.End], numbers[s])
			if done = v.End; info.Binds(v) {
				got.WriteString("'")
			}
		}
		if got := got.String() + text[done:]; got != want {
			t.Errorf("\n got %s\nwant %s", got, want)
		}
	}
}

func TestDeclared(t *testing.T) {
	u, info := analyse(t, `declare B A#B = x
		class C feat F attr G meth H skip end end
		case A of P andthen Q R in Q then S in skip end`, resolve.Options{})
	var got []string
	syntax.Walk(u.Pieces[0], func(n syntax.Node) bool {
		names := ""
		for _, s := range info.Declared(n) {
			names += s.Name
		}
		if names != "" {
			got = append(got, names)
		}
		return true
	})
	if want := []string{"BAC", "FGH", "QR", "S"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestDefinitionsAndArities(t *testing.T) {
	u, info := analyse(t, `declare
		Early = Plain
		fun {Plain X} X end
		Later Twice Maybe
		Length = List.length
		local H in proc {Nested A B C} skip end end
		in
		Later = proc {$} skip end
		Twice = Plain Twice = Later
		if true then Maybe = Plain end`, resolve.Options{})
	var got []string
	for _, s := range info.Declared(u.Pieces[0]) {
		arity, known := s.Known.Arity()
		got = append(got, fmt.Sprintf("%s %T %d %v", s.Name, s.Definition, arity, known))
	}
	want := []string{
		"Early *syntax.Var 2 true", "Plain *syntax.Proc 2 true", "Later *syntax.Proc 0 true", "Twice <nil> 0 false",
		"Maybe <nil> 0 false", "Length *syntax.Binary 2 true", "Nested <nil> 3 true",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q\nwant %q", got, want)
	}
}

func TestOuterNamesHideTheLibraryAndStayUntouched(t *testing.T) {
	earlier := &resolve.Symbol{Name: "Map"}
	u, info := analyse(t, "functor define {Show Map} end",
		resolve.Options{Outer: map[string]*resolve.Symbol{"Map": earlier}, Interactive: true})
	vars := variables(u)
	if show := info.Symbol(vars[0]); show == nil || show.Feature == nil {
		t.Errorf("Show is %v", show)
	}
	if info.Symbol(vars[1]) != earlier || earlier.Uses != nil {
		t.Errorf("Map is %v, and the outer one has uses %v", info.Symbol(vars[1]), earlier.Uses)
	}
}
