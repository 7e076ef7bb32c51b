package check

import (
	"github.com/oztools/oztools/internal/check/kernel"
	"github.com/oztools/oztools/internal/check/mode"
	"github.com/oztools/oztools/internal/check/witness"
	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
)

// InferModes returns who reads and who binds each variable of a unit. With a nil load, the
// user's modules are unknown.
func InferModes(u *syntax.Unit, info *resolve.Info, load Loader) *mode.Modes {
	return mode.Infer(kernel.Lower(u, info, load))
}

// dataflow reports what follows from who binds and who reads each variable.
func (c *checker) dataflow(load Loader) {
	if len(c.unit.Errors) > 0 || len(c.info.Undefined) > 0 {
		return // the missing binding is likely to be the one that is mistyped
	}
	modes := InferModes(c.unit, c.info, load)
	explained := map[syntax.Span]bool{}
	for _, fault := range witness.Find(modes) {
		f := c.report(fault.Kind, fault.Places[0], fault.Message, fault.Hint)
		f.Places, f.Related = placesOf(fault.Places), placesOf(fault.Related)
		for _, note := range fault.Related {
			explained[note.Span] = true
		}
	}
	c.declaredModes(modes, explained)
}

func placesOf(notes []witness.Note) (places []finding.Place) {
	for _, note := range notes {
		places = append(places, finding.At(note.Span, note.Text))
	}
	return places
}

// declaredModes reports each parameter marked `?` in which its procedure can bind nothing.
func (c *checker) declaredModes(modes *mode.Modes, explained map[syntax.Span]bool) {
	for _, p := range modes.Program.Procs {
		for _, param := range p.Params {
			if !param.Output || param.Symbol == nil || modes.Of(param)&mode.Touches != 0 {
				continue
			}
			decl := param.Symbol.Decl
			// A method may leave its output to those that override it.
			_, isMethod := p.Node.(*syntax.Method)
			if c.info.Symbol(decl) != param.Symbol || explained[decl.Span] || isMethod && modes.Of(param) == 0 || p.Body.Raises() {
				continue
			}
			does := "never binds it"
			if modes.Of(param)&mode.Reads != 0 {
				does = "only reads it"
			}
			c.report(finding.WrongMode, decl, decl.Name+" is marked as an output, but its procedure "+does,
				"bind "+decl.Name+", or remove the `?` if it is an input")
		}
	}
}
