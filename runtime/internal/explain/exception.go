// Package explain puts a failure of a running program into the program's own words.
package explain

import (
	"fmt"
	"strings"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/inspect"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// Word is an Oz value.
type Word = heap.Word

const maxCallers = 16

// frame is a place in the user's code on the stack of an exception.
type frame struct {
	proto  *code.Proto
	node   syntax.Node
	elided bool
	// direct says that the exception came from this very phrase, not from inside the library.
	direct bool
}

// explainer fills in the finding for one exception.
type explainer struct {
	*store.Store
	finding.Finding
	frames []frame
}

// Exception explains an exception that nothing has caught.
func Exception(s *store.Store, program *code.Program, t *vm.Thread, raised vm.Raised) finding.Finding {
	return explainRaised(s, program, t, raised, "this ended ")
}

// Raising explains an exception that a debugger has stopped at, before it has had its effect.
func Raising(s *store.Store, program *code.Program, t *vm.Thread, raised vm.Raised, caught bool) finding.Finding {
	f := explainRaised(s, program, t, raised, "raised here by ")
	if rest, plain := strings.CutPrefix(f.Message, "uncaught "); caught {
		if f.Severity = finding.Hint; plain {
			f.Message, f.Hint = rest, ""
		}
	}
	return f
}

func explainRaised(s *store.Store, program *code.Program, t *vm.Thread, raised vm.Raised, effect string) finding.Finding {
	e := &explainer{Store: s, Finding: finding.Finding{Kind: finding.Exception, Severity: finding.Error}}
	for i, traced := range raised.Stack {
		if proto, offset := program.Locate(traced.Site); !proto.Library {
			e.frames = append(e.frames, frame{proto, proto.Sites[offset].Node, traced.Elided, i == 0})
		}
	}
	if raised.Clash != nil {
		e.clash(*raised.Clash)
	} else if exception := store.Deref(raised.Exception); !e.known(exception) {
		e.Message = "uncaught exception " + e.show(exception)
		e.Hint = "catch it with `try ... catch ... end`, or remove its cause"
	}

	name := inspect.ThreadName(program, t)
	origin := inspect.PlaceOf(program, t.Origin)
	if len(e.frames) == 0 {
		origin.Note = effect + name + ", inside the library"
		e.Places = []finding.Place{origin}
		return e.Finding
	}
	e.Places = []finding.Place{finding.At(e.node().Where(), effect+name+within(e.frames[0].proto))}
	e.callers(raised.Truncated)
	if !t.TopLevel && origin.Line > 0 {
		origin.Note = name + " was created here"
		e.Related = append(e.Related, origin)
	}
	return e.Finding
}

func within(proto *code.Proto) string {
	if proto.Name == "" {
		return ""
	}
	return ", in " + proto.Name
}

// callers lists the stack, with a run of the same call as one line.
func (e *explainer) callers(truncated bool) {
	listed := 0
	for i := 1; i < len(e.frames); i++ {
		f, note := e.frames[i], "called from here"
		if listed++; listed > maxCallers {
			truncated = true
			break
		}
		if e.frames[i-1].elided {
			note = "called from here, through last calls"
		}
		repeats := 1
		for ; i+1 < len(e.frames) && e.frames[i+1].node == f.node; i++ {
			repeats++
		}
		if note += within(f.proto); repeats > 1 {
			note += fmt.Sprintf(" (%d times)", repeats)
		}
		e.Related = append(e.Related, finding.At(f.node.Where(), note))
	}
	if truncated {
		e.Related = append(e.Related, finding.Place{Note: "and more calls"})
	}
}

// node returns the user's phrase that raised, or nil.
func (e *explainer) node() syntax.Node {
	if len(e.frames) == 0 {
		return nil
	}
	return e.frames[0].node
}

// directNode is node, but nil if the exception came from inside the library.
func (e *explainer) directNode() syntax.Node {
	if len(e.frames) == 0 || !e.frames[0].direct {
		return nil
	}
	return e.node()
}

func (e *explainer) show(w Word) string { return e.Print(w, store.Brief) }

// text returns a virtual string as it reads, and anything else as Oz writes it.
func (e *explainer) text(w Word) string {
	if text, obstacle := e.AppendVirtualString(nil, w, "~"); obstacle == heap.None {
		return string(text)
	}
	return e.show(w)
}

// term splits a record into its label and its leading fields.
func (e *explainer) term(w Word) (label string, fields []Word) {
	if w = store.Deref(w); !store.Record.Has(w) || !e.Label(w).IsAtom() {
		return "", nil
	}
	for i := 1; ; i++ {
		field, ok := e.Select(w, heap.Int(i))
		if !ok {
			return e.AtomName(e.Label(w)), fields
		}
		fields = append(fields, store.Deref(field))
	}
}

func items(list Word) []Word {
	all, _ := store.AppendItems(nil, list)
	for i, item := range all {
		all[i] = store.Deref(item)
	}
	return all
}
