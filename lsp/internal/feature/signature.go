package feature

import (
	"slices"
	"strings"

	"github.com/oztools/oztools/internal/catalog"
	"github.com/oztools/oztools/internal/syntax"
)

// Signature is the head of a procedure or a method.
type Signature struct {
	Before string // the text before the parameters
	Params []string
	After  string
	Doc    string
	Active int // the parameter being typed; len(Params) if there is none
}

// String returns the signature on one line.
func (s Signature) String() string { return s.Before + strings.Join(s.Params, " ") + s.After }

func procedureSignature(name string, n *syntax.Proc) Signature {
	s := Signature{Before: "proc ", After: "}"}
	if n.Fun {
		s.Before = "fun "
	}
	for _, flag := range n.Flags {
		s.Before += flag.Name + " "
	}
	s.Before += "{" + name
	for _, param := range n.Params {
		s.Params = append(s.Params, parameterText(param))
	}
	return s.spaced()
}

func (s Signature) spaced() Signature {
	if len(s.Params) > 0 {
		s.Before += " "
	}
	return s
}

func parameterText(n syntax.Node) string {
	if v, ok := n.(*syntax.Var); ok && v.Output {
		return "?" + v.Name
	}
	return excerpt(n)
}

// librarySignature writes a last parameter that is an output as a result,
// unless the call has enough arguments to pass it.
func librarySignature(name string, f *catalog.Feature, arguments int) Signature {
	s, params := Signature{Before: "{" + name, After: "}", Doc: f.Doc}, f.Params
	if last := len(params) - 1; last >= arguments && params[last].Mode == catalog.Out {
		s.After, params = "} = "+params[last].String(), params[:last]
	}
	for _, param := range params {
		s.Params = append(s.Params, param.String())
	}
	return s.spaced()
}

func methodSignature(m *syntax.Method) Signature {
	s := Signature{Before: "meth " + nameOf(m.Label)}
	for _, param := range m.Params {
		text := parameterText(param.Target)
		if param.Feature != nil {
			text = nameOf(param.Feature) + ":" + text
		}
		if param.Default != nil {
			text += "<=" + excerpt(param.Default)
		}
		s.Params = append(s.Params, text)
	}
	if m.Open {
		s.Params = append(s.Params, "...")
	}
	if len(s.Params) > 0 {
		s.Before, s.After = s.Before+"(", ")"
	}
	return s
}

// excerpt returns a node's text on one line, shortened if it is long.
func excerpt(n syntax.Node) string {
	const longest = 60
	var text []rune
	for word := range strings.FieldsSeq(n.Where().Text()) {
		if len(text) > 0 {
			text = append(text, ' ')
		}
		if text = append(text, []rune(word)...); len(text) > longest {
			return string(text[:longest]) + "…"
		}
	}
	return string(text)
}

// SignatureHelp returns the signatures that the call or message around an offset may have.
func (d *Document) SignatureHelp(offset int32) []Signature {
	offset = d.clamp(offset)
	if d.inComment(offset) {
		return nil
	}
	at := d.pathAround(offset)
	for i, n := range slices.Backward(at) {
		switch n := n.(type) {
		case *syntax.Proc, *syntax.Class, *syntax.Functor:
			return nil // in the body of an argument, the outer call is no longer of interest
		case *syntax.Call:
			return d.callSignature(n, offset)
		case *syntax.Record:
			if methods := d.methodsFor(d.unit, at[:i+1]); len(methods) > 0 && offset > n.Label.Where().End {
				return d.messageSignatures(n, methods, offset)
			}
		}
	}
	return nil
}

func (d *Document) callSignature(call *syntax.Call, offset int32) []Signature {
	var s Signature
	switch callee, name := d.evaluate(d.unit, call.Proc), excerpt(call.Proc); {
	case callee.procedure() != nil:
		s = procedureSignature(name, callee.procedure())
		s.Doc = d.commentAbove(callee.unit, callee.node.Where())
	case kindOf(callee, Variable) == Procedure:
		s = librarySignature(name, callee.library.Feature, len(call.Args))
	default:
		return nil
	}
	s.Active = min(indexAt(call.Args, offset), len(s.Params))
	return []Signature{s}
}

// indexAt returns the index of the item that is at an offset, or would be if it were typed there.
func indexAt[N syntax.Node](items []N, offset int32) int {
	if i := slices.IndexFunc(items, func(n N) bool { return offset <= n.Where().End }); i >= 0 {
		return i
	}
	return len(items)
}

func (d *Document) messageSignatures(message *syntax.Record, methods []origin, offset int32) (signatures []Signature) {
	for _, o := range methods {
		m := o.node.(*syntax.Method)
		s := methodSignature(m)
		s.Doc = d.commentAbove(o.unit, m.Span)
		if s.Active = parameterFor(m, message, indexAt(message.Fields, offset)); s.Active < 0 {
			s.Active = len(m.Params)
		}
		signatures = append(signatures, s)
	}
	return signatures
}

// parameterFor returns the index of the parameter that receives field i of a
// message, or -1. A field that is yet to be typed goes to the first parameter that has none.
func parameterFor(m *syntax.Method, message *syntax.Record, i int) int {
	given, positional := map[string]bool{}, 0
	for _, f := range message.Fields[:i] {
		if given[nameOf(f.Feature)] = true; f.Feature == nil {
			positional++
		}
	}
	return slices.IndexFunc(m.Params, func(param *syntax.MethodParam) bool {
		feature := nameOf(param.Feature)
		if i < len(message.Fields) && nameOf(message.Fields[i].Feature) != feature {
			return false
		}
		if param.Feature != nil {
			return !given[feature]
		}
		positional--
		return positional < 0
	})
}
