package check

import (
	"slices"
	"strings"

	"github.com/oztools/oztools/internal/syntax"
)

// ImportSection is a functor's `import` or its `require`, written or not.
type ImportSection struct {
	functor *syntax.Functor
	keyword string
	imports []*syntax.Import
}

// ImportSectionAt returns the section whose modules a place sees, given the phrases around
// the place, outermost first. There is none outside a functor.
func ImportSectionAt(around []syntax.Node) (section ImportSection, ok bool) {
	for _, n := range slices.Backward(around) {
		if functor, ok := n.(*syntax.Functor); ok {
			if functor.Prepare != nil && slices.Contains(around, syntax.Node(functor.Prepare)) {
				return ImportSection{functor, "require", functor.Requires}, true
			}
			return ImportSection{functor, "import", functor.Imports}, true
		}
	}
	return ImportSection{}, false
}

// Add returns the edit that puts a module in the section.
func (s ImportSection) Add(module string) Edit {
	if len(s.imports) > 0 {
		last := s.imports[len(s.imports)-1].Span
		if startsLine(last) {
			return onNextLine(last.File, last.End, indentation(last), module)
		}
		return insertAt(last.File, last.End, " "+module)
	}
	functor := s.functor
	if keyword, ok := s.bareKeyword(); ok {
		return insertAt(functor.File, keyword.End, " "+module)
	}
	if !strings.HasPrefix(functor.Text(), "functor") { // a file may leave the keyword out
		return before(functor.Span, s.keyword+" "+module)
	}
	head := functor.Start + int32(len("functor"))
	if name := functor.Name.Where(); name.File == functor.File {
		head = max(head, name.End)
	}
	return onNextLine(functor.File, head, indentation(functor.Span), s.keyword+"\n"+indentStep+module)
}

// bareKeyword finds the keyword of a section that lists nothing, which leaves no trace in the tree.
func (s ImportSection) bareKeyword() (syntax.Span, bool) {
	head := s.functor.Span
	if define := s.functor.Define; define != nil && define.File == head.File {
		head.End = define.Start
	}
	for _, t := range syntax.Tokens(&syntax.File{Text: head.Text()}) {
		if t.Kind == syntax.KeywordToken && t.Text() == s.keyword && !t.Inactive {
			return syntax.Span{File: head.File, Start: head.Start + t.Start, End: head.Start + t.End}, true
		}
	}
	return syntax.Span{}, false
}
