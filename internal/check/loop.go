package check

import (
	"slices"

	"github.com/oztools/oztools/internal/syntax"
)

// resultFeatures returns the features that give a loop a value.
func resultFeatures(n *syntax.For) []*syntax.LoopFeature {
	var features []*syntax.LoopFeature
	for _, f := range n.Features {
		if f.Value != nil && !slices.Contains([]string{"break", "continue", "while", "until"}, f.Name.Name) {
			features = append(features, f)
		}
	}
	return features
}

// compatible reports whether two features can build the same loop's value.
func compatible(a, b string) bool {
	groups := [][]string{
		{"return", "default", "minimize", "maximize"},
		{"return", "default", "sum"},
		{"return", "default", "multiply"},
		{"return", "default", "count"},
		{"return", "collect", "append", "prepend"},
		{"yield", "yieldAppend"},
	}
	return slices.ContainsFunc(groups, func(g []string) bool { return slices.Contains(g, a) && slices.Contains(g, b) })
}

func (c *checker) loop(n *syntax.For, at position) {
	for _, g := range n.Generators {
		c.pattern(g.Pattern, false)
		c.phrase(g.Source, expression)
		c.phrase(g.Limit, expression)
		c.phrase(g.Step, expression)
	}
	var names []syntax.Node
	for _, f := range n.Features {
		names = append(names, f.Name)
		c.loopFeature(f)
	}
	c.distinct(names, "this loop has the feature")
	results := resultFeatures(n)
	c.compatibleFeatures(results)
	if len(results) == 0 {
		c.yieldsNothing(n, at, "a loop", "a loop has a value only with a feature such as `collect:C` or `sum:S`")
	} else if !at.value {
		c.malformed(n, "`"+results[0].Name.Name+"` gives this loop a value, but it stands where a statement belongs",
			"bind it, as in `X = for ... end`")
	}
	c.block(n.Body, statement)
}

func (c *checker) compatibleFeatures(features []*syntax.LoopFeature) {
	var seen []string
	for _, f := range features {
		name := f.Name.Name
		if slices.Contains(seen, name) || !slices.Contains(syntax.LoopFeatureNames(), name) {
			continue
		}
		if i := slices.IndexFunc(seen, func(earlier string) bool { return !compatible(earlier, name) }); i >= 0 {
			c.malformed(f.Name, "a loop cannot have both `"+seen[i]+"` and `"+name+"`", "a loop builds one value; use two loops")
		}
		seen = append(seen, name)
	}
}

func (c *checker) loopFeature(f *syntax.LoopFeature) {
	name, known := f.Name.Name, syntax.LoopFeatureNames()
	v, isVar := f.Value.(*syntax.Var)
	switch {
	case name == "lazy" && f.Value == nil:
	case name == "lazy":
		c.malformed(f, "the loop feature `lazy` takes no value", "")
	case !slices.Contains(known, name):
		c.malformed(f.Name, "unknown loop feature `"+name+"`",
			suggest(name, append(known, "lazy"), "the usual ones are break, continue, while, return, collect and sum"))
	case f.Value == nil:
		c.malformed(f, "the loop feature `"+name+"` needs a value", "write `"+name+":X`")
	case !f.Binds():
		c.phrase(f.Value, expression)
	case isVar:
		c.introduces(v, "names two features of this loop")
	default:
		c.malformed(f.Value, "the loop feature `"+name+"` needs a variable",
			"`"+name+":P` declares a procedure P for the loop's body to call")
	}
}
