package debug

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/oztools/oztools/internal/catalog"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// splitWord splits off the name that a text ends in.
func splitWord(text string) (before, word string) {
	before = strings.TrimRightFunc(text, func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) })
	return before, text[len(before):]
}

// Complete lists the names that could end the text of an expression.
func (e *Engine) Complete(x Expression) ([]Completion, error) {
	return paused(e, func(world *vm.World) (completions []Completion, _ error) {
		t, f, err := e.frame(world, x.Frame)
		if err != nil {
			return nil, err
		}
		before, prefix := splitWord(x.Text)
		offer := func(label, kind string) {
			if strings.HasPrefix(label, prefix) && !slices.ContainsFunc(completions, func(c Completion) bool { return c.Label == label }) {
				completions = append(completions, Completion{label, kind, utf8.RuneCountInString(prefix)})
			}
		}
		names := e.names(world, scope{t, f}, true)
		switch {
		case strings.HasSuffix(before, "."):
			offerFeatures(world, names, strings.TrimSuffix(before, "."), offer)
		case strings.HasSuffix(before, "@") && store.Object.Has(names["self"]) && !startsUpper(prefix):
			offerAtoms(world, names["self"].Field(store.ObjectAttrs), offer)
		default:
			for name, value := range names {
				offer(name, kindOf(value))
			}
			for _, name := range catalog.GlobalNames() {
				offer(name, "function")
			}
			for _, module := range catalog.Modules() {
				if module.Missing == "" {
					offer(module.Name, "module")
				}
			}
		}
		slices.SortFunc(completions, func(a, b Completion) int { return strings.Compare(a.Label, b.Label) })
		return completions, nil
	})
}

func startsUpper(word string) bool {
	initial, _ := utf8.DecodeRuneInString(word)
	return unicode.IsUpper(initial)
}

func kindOf(value Word) string {
	if store.Procedure.Has(value) {
		return "function"
	}
	return "variable"
}

// offerFeatures offers the features of a path such as R.a.b, which it follows without running anything.
func offerFeatures(world *vm.World, names map[string]Word, text string, offer func(label, kind string)) {
	var path []string
	for more := true; more; {
		before, word := splitWord(text)
		path = append([]string{word}, path...)
		text, more = strings.CutSuffix(before, ".")
	}
	value, known := names[path[0]]
	if module := catalog.FindModule(path[0]); !known && module != nil && len(path) == 1 {
		for _, feature := range module.Features {
			if !feature.Missing {
				offer(syntax.QuoteAtom(feature.Path()[0]), "function")
			}
		}
	}
	for _, feature := range path[1:] {
		if known {
			value, known = world.Dot(store.Deref(value), world.Atom(feature))
		}
	}
	switch value = store.Deref(value); {
	case !known:
	case store.Object.Has(value):
		offerAtoms(world, value.Field(store.ObjectFeatures), offer)
	case store.Record.Has(value):
		offerAtoms(world, value, offer)
	}
}

func offerAtoms(world *vm.World, record Word, offer func(label, kind string)) {
	for _, entry := range world.Entries(record) {
		if entry.Feature.IsAtom() {
			offer(syntax.QuoteAtom(world.AtomName(entry.Feature)), "field")
		}
	}
}
