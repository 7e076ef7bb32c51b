package feature

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/oztools/oztools/internal/catalog"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
)

// Hover is what to show about a name.
type Hover struct {
	syntax.Span
	Description
}

// Hover describes the name at an offset. It returns nil if there is none.
func (d *Document) Hover(offset int32) *Hover {
	at := d.pathAt(d.clamp(offset))
	if self, ok := at.up(0).(*syntax.Self); ok {
		if object := selfAt(d.unit, self); object.isKnown() {
			return &Hover{Span: self.Span, Description: Description{"self", []string{objectText(object)}}}
		}
	}
	s, ok := d.subject(d.unit, at)
	if !ok {
		return nil
	}
	h := &Hover{Span: s.node.Where()}
	if len(s.origins) == 0 {
		name := libraryName(s.value.library)
		if v, ok := s.node.(*syntax.Var); ok {
			name = v.Name
		}
		h.Description = describeLibrary(name, s.value.library)
		h.add(modeText(s.value.library.Feature))
		return h
	}
	o := s.origins[0]
	h.Description = d.describe(o, s.value)
	h.add(d.inferredModeText(o, s.value))
	if others := len(s.origins) - 1; others > 0 {
		h.add(fmt.Sprintf("The object's class is not known; %d classes have this name.", others+1))
	}
	if file := d.behindImport(o).span.File; file.Path != d.file.Path {
		h.add("Defined in " + filepath.Base(file.Path) + ".")
	}
	if len(h.Description.Text) == 0 && h.Code == o.name {
		h.add(fmt.Sprintf("Declared on line %d.", o.span.File.LineOf(o.span.Start)))
	}
	return h
}

func (d *Document) describe(o origin, v value) Description {
	if v.library != (resolve.Known{}) {
		return describeLibrary(o.name, v.library)
	}
	t := Description{Code: headline(o, v)}
	// A comment above `proc {P X}` tells of P and not of X.
	if definition := o.definition(); o.node != nil || o.symbol.Kind == resolve.Local || o.symbol.Kind == resolve.TopLevel {
		if _, field := o.node.(*syntax.Field); !field || startsLine(definition) {
			t.add(d.commentAbove(o.unit, definition))
			if len(t.Text) == 0 {
				t.add(d.commentBeside(o.unit, definition))
			}
		}
	}
	if len(t.Text) == 0 && (v.procedure() != nil || v.isModule() || v.class() != nil && !v.applied) {
		t.add(d.commentAbove(v.unit, v.node.Where()))
	}
	switch {
	case o.class != nil && nameOf(o.class.Name) != "":
		t.add("Of class " + nameOf(o.class.Name) + ".")
	case v.isObject():
		t.add(objectText(v))
	case v.isModule():
		var names []string
		for _, export := range d.fields(v) {
			names = append(names, export.name)
		}
		if len(names) > 0 {
			t.add("Exports " + strings.Join(names, ", ") + ".")
		}
	case o.kind == Variable:
		t.add(roleText(o.symbol.Kind))
	}
	return t
}

// headline returns the definition of an origin, as one line of Oz.
func headline(o origin, v value) string {
	if m, ok := o.node.(*syntax.Method); ok {
		return methodSignature(m).String()
	}
	switch {
	case o.kind == Attribute:
		return "attr " + excerpt(o.node)
	case o.kind == ObjectFeature:
		return "feat " + excerpt(o.node)
	case v.procedure() != nil:
		return procedureSignature(o.name, v.procedure()).String()
	case v.class() != nil && !v.applied:
		return classHead(o.name, v.class())
	case o.kind == Field:
		return excerpt(o.node)
	case o.equation() != nil:
		return excerpt(o.equation())
	case o.symbol == nil:
		return o.name
	}
	switch n := o.symbol.Definition.(type) {
	case *syntax.Import:
		return "import " + excerpt(n)
	case *syntax.Functor:
		return "functor " + o.name
	default:
		return o.name
	}
}

func classHead(name string, class *syntax.Class) string {
	words := []string{"class", name}
	if len(class.Parents) > 0 {
		words = append(words, "from")
	}
	for _, parent := range class.Parents {
		words = append(words, excerpt(parent))
	}
	return strings.Join(words, " ")
}

func objectText(v value) string {
	if name := nameOf(v.class().Name); name != "" {
		return "An object of class " + name + "."
	}
	return "An object of an anonymous class."
}

func roleText(kind resolve.Kind) string {
	switch kind {
	case resolve.Parameter:
		return "A parameter."
	case resolve.Pattern:
		return "Bound by a pattern."
	case resolve.LoopVariable:
		return "A loop variable."
	case resolve.LoopProcedure:
		return "A procedure that the loop provides."
	case resolve.PrivateName:
		return "A name that is private to its class."
	default:
		return ""
	}
}

func libraryName(k resolve.Known) string {
	if k.Feature == nil {
		return strings.TrimSuffix(k.Module.Name+"."+k.Nested, ".")
	}
	names := []string{k.Feature.Module}
	for _, feature := range k.Feature.Path() {
		names = append(names, syntax.QuoteAtom(feature))
	}
	return strings.Join(names, ".")
}

func describeLibrary(name string, k resolve.Known) Description {
	t, f := Description{Code: name}, k.Feature
	switch {
	case f == nil && k.Nested != "":
		t.add("A part of the module " + k.Module.Name + ".")
		return t
	case f == nil:
		t.add(k.Module.Doc)
		return t
	case f.Kind == catalog.Procedure:
		t.Code = librarySignature(name, f, 0).String()
	case f.Kind == catalog.Class:
		t.Code = "class " + name
	}
	if isMissing(k) && !strings.HasPrefix(f.Doc, "Not offered") {
		t.add("Not offered by this runtime.")
	}
	t.add(f.Doc)
	if full := libraryName(k); startsUpper(name) && name != full {
		t.add("The same as " + full + ".")
	}
	return t
}

func isMissing(k resolve.Known) bool {
	return k.Feature != nil && k.Feature.Missing || k.Module != nil && k.Module.Missing != ""
}

// modeText spells out the marks on a library procedure's parameters.
func modeText(f *catalog.Feature) string {
	if f == nil {
		return ""
	}
	var sentences []string
	say := func(verb string, mode catalog.Mode) {
		var names []string
		for _, param := range f.Params {
			if param.Mode == mode {
				names = append(names, param.Name)
			}
		}
		if len(names) > 0 {
			sentences = append(sentences, verb+" "+strings.Join(names, ", ")+".")
		}
	}
	say("Waits for", catalog.In)
	say("Does not wait for", catalog.Peek)
	say("Binds", catalog.Out)
	return strings.Join(sentences, " ")
}
