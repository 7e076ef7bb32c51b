package explain

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// known explains the exceptions that the machine and the library raise. A program
// can raise any of these shapes with any contents, so nothing in them is trusted.
func (e *explainer) known(exception Word) bool {
	label, fields := e.term(exception)
	if label == "failure" {
		e.failure()
		return true
	}
	if label != "error" && label != "system" || len(fields) == 0 {
		return false
	}
	family, details := e.term(fields[0])
	if len(details) == 0 || !details[0].IsAtom() {
		return false
	}
	kind, args := e.AtomName(details[0]), details[1:]
	switch family {
	case "kernel":
		e.kernel(kind, args)
	case "object":
		e.object(kind, args)
	case "coordination":
		e.coordinationError(kind)
	case "coroutine":
		e.coroutineError(kind, args)
	case "module":
		if len(args) == 3 {
			e.Message = "cannot link " + e.text(args[1]) + ": " + e.text(args[2])
			e.Hint = "a module M is read from M.oz beside the file that imports it; compiled .ozf files are not read"
		}
	case "os":
		if len(args) == 3 {
			e.osError(e.text(args[0]), e.field(e.field(exception, "debug"), "info"), args[1], e.text(args[2]))
		}
	case "open":
		if len(args) == 2 {
			e.openError(kind, args[1])
		}
	case "system":
		if len(args) == 1 {
			e.propertyError(kind, args[0])
		}
	case "ap":
		e.commandLineError(kind, args)
	case "compiler":
		if len(args) == 2 {
			e.compilerError(args[0], items(args[1]))
		}
	}
	return e.Message != ""
}

func (e *explainer) kernel(kind string, args []Word) {
	switch n := len(args); {
	case kind == "type" && n == 5:
		e.typeError(e.text(args[0]), items(args[1]), e.text(args[2]), args[3])
		if comment := e.text(args[4]); comment != "" && args[4] != heap.Unit {
			e.Message += " (" + comment + ")"
		}
	case strings.HasPrefix(kind, "Bit") || strings.HasPrefix(kind, "Byte"):
		e.rangeError(kind, args)
	case kind == "arity" && n == 2:
		e.arity(args[0], len(items(args[1])))
	case kind == "noElse" && n == 3:
		e.noElse(args[2])
	case kind == "boolCaseType" && n == 3:
		e.Message = "a condition must be true or false, but this is " + e.show(args[2])
	case kind == "." && n == 2:
		e.noFeature(args[0], args[1])
	case kind == "dict" && n == 2:
		e.Message, e.Hint = "the dictionary has no key "+e.show(args[1]), "Dictionary.condGet gives a default for a missing key"
	case kind == "array" && n == 2 && args[0].Is(heap.KindArray):
		low, size := store.ArrayBounds(args[0])
		e.Message = fmt.Sprintf("the index %s is outside the array's %s..%s", e.show(args[1]), e.show(heap.Int(low)), e.show(heap.Int(low+size-1)))
	case (kind == "div0" || kind == "mod0") && n == 1:
		e.Message = e.show(args[0]) + " is divided by zero"
	case strings.HasPrefix(kind, "stringNo") && n == 1:
		e.Message = fmt.Sprintf("%q is not %s", e.text(args[0]), withArticle(strings.ToLower(kind[len("stringNo"):])))
		e.Hint = "Oz writes a negative number with `~`, and a float with a point"
	case kind == "recordConstruction" && n == 2:
		e.Message = "a record " + e.show(args[0]) + " would have the same feature twice: " + e.show(args[1])
	case kind == "noDefault":
		e.Message, e.Hint = "the loop ended without a value", "give it one with `default:`"
	case kind == "deadThread":
		e.Message = "the thread has already ended"
	case kind == "notOffered" && n == 2:
		if e.Message = e.text(args[0]) + " is not available in Oz Tools"; e.text(args[1]) != "" {
			e.Message += " (" + e.text(args[1]) + ")"
		}
		e.Hint = "docs/library.md lists what is not offered"
	case kind == "constraintSyntax" && n == 1:
		e.Message = "`" + e.text(args[0]) + "` here makes a record constraint, which is not available in Oz Tools"
		e.Hint = "docs/library.md lists what is not offered"
	default:
		e.spaceError(kind, args)
	}
}

func (e *explainer) object(kind string, args []Word) {
	switch n := len(args); {
	case kind == "lookup" && n == 2 && store.Class.Has(args[0]) && store.Record.Has(args[1]):
		e.Message = e.show(args[0]) + " has no method for the message " + e.show(args[1])
		e.suggest(e.Label(args[1]), args[0].Field(store.ClassMethods))
	case (kind == "@" || kind == ":=") && n == 2:
		if e.Message = e.show(args[0]) + " has no attribute " + e.show(args[1]); store.Object.Has(args[0]) {
			e.suggest(args[1], args[0].Field(store.ObjectAttrs))
		}
	case kind == "arityMismatch" && n == 2:
		e.Message = "the message " + e.show(args[0]) + " does not fit this method's head"
	case kind == "locking" && n == 1:
		e.Message, e.Hint = e.show(args[0])+" has no lock", "give its class `prop locking`"
	case kind == "final" && n == 2:
		e.Message = e.show(args[0]) + " is final, so no class can inherit from it"
	case kind == "inheritanceFromNonClass" && n == 2:
		e.Message = "a class cannot inherit from " + e.show(args[0]) + ", which is no class"
	case kind == "illegalProp" && n == 1:
		e.Message, e.Hint = "a class cannot have the properties "+e.show(args[0]), "there are `locking`, `final` and `sited`"
	case kind == "conflicts" && n == 2:
		e.Message, e.Hint = "the parents of this class both define "+e.show(args[1]), "define it in the class itself too, to say which one counts"
	}
}

func withArticle(noun string) string {
	if noun != "" && strings.ContainsRune("aeiou", rune(noun[0])) {
		return "an " + noun
	}
	return "a " + noun
}

var typeWords = map[string]string{
	"int": "integer", "recordOrChunk": "record", "procedureOrObject": "procedure", "virtualString": "virtual string",
	"dictionaryOrArray": "dictionary or an array", "char": "character", "bool": "boolean", "comparable": "number or an atom",
	"byteString": "byte string", "bitString": "bit string", "bitArray": "bit array", "weakDictionary": "weak dictionary",
	"facts": "database of facts",

	"foreignPointer": "foreign pointer", "procedure/0": "procedure of no arguments", "procedure/1": "procedure of one argument",
}

func (e *explainer) typeError(operation string, args []Word, expected string, position Word) {
	if word, ok := typeWords[expected]; ok {
		expected = word
	}
	if b, ok := e.directNode().(*syntax.Binary); ok && operation == "<" {
		if operation = b.Op; strings.HasPrefix(b.Op, ">") {
			slices.Reverse(args)
		}
	}
	if !position.IsInt() || position.Int() < 1 || position.Int() > len(args) {
		e.mixedOperands(operation, args, expected)
		return
	}
	culprit := args[position.Int()-1]
	e.Message = fmt.Sprintf("`%s` needs %s, but got %s", operation, withArticle(expected), e.show(culprit))
	switch {
	case operation == "apply":
		e.Message = e.show(culprit) + " is called, but it is not a procedure"
	case len(args) > 1 && len(operation) > 2:
		e.Message = fmt.Sprintf("`%s` needs %s as argument %d, but got %s", operation, withArticle(expected), position.Int(), e.show(culprit))
	}
	switch {
	case expected == "float" && store.Int.Has(culprit):
		e.Hint = "write a float with a point, as in 2.0, or convert it with IntToFloat"
	case expected == "integer" && store.Float.Has(culprit):
		e.Hint = "convert it with FloatToInt"
	case expected == "virtual string":
		e.Hint = "text is atoms, numbers and strings joined by `#`; Show prints any value"
	case expected == "cell":
		e.Hint = "`@` and `:=` work on a cell made by NewCell; a variable is bound with `=`"
	default:
		e.Hint = asString(culprit)
	}
}

// asString points out a list that was probably written as a string, since it prints as numbers.
func asString(w Word) string {
	const shortest, longest = 2, 80
	text, obstacle := store.AppendString(nil, w)
	if obstacle != heap.None || len(text) < shortest || strings.ContainsFunc(string(text), unicode.IsControl) {
		return ""
	}
	return fmt.Sprintf("that list is the string %.*q", longest, text)
}

func (e *explainer) mixedOperands(operation string, args []Word, expected string) {
	shown := make([]string, len(args))
	for i, arg := range args {
		shown[i] = e.show(arg)
	}
	got := strings.Join(shown, " and ")
	e.Message = fmt.Sprintf("`%s` needs %s on each side, but got %s", operation, withArticle(expected), got)
	if len(args) != 2 || !store.Number.Has(args[0]) || !store.Number.Has(args[1]) {
		return
	}
	switch expected {
	case "float":
		e.Hint = "`/` divides floats: use `div` for integers, or convert them with IntToFloat"
	case "integer":
		e.Hint = "`div` and `mod` are for integers: use `/` for floats, or convert them with FloatToInt"
	default:
		e.Message = fmt.Sprintf("`%s` cannot mix an integer and a float, but got %s", operation, got)
		e.Hint = "Oz never converts a number by itself: use IntToFloat or FloatToInt, or write both with a point"
	}
}

func arguments(n int) string {
	if n == 1 {
		return "1 argument"
	}
	return fmt.Sprintf("%d arguments", n)
}

// arity counts arguments as they are written, without a function's hidden result.
func (e *explainer) arity(callee Word, passed int) {
	name, takes, isFunction := e.show(callee), 1, false
	if store.Procedure.Has(callee) {
		takes, isFunction = store.ProcArity(callee), callee.Header().HeaderAux()&store.ProcReturns != 0
		if own := e.AtomName(store.ProcName(callee)); own != "" {
			name = own
		}
	}
	call, direct := e.directNode().(*syntax.Call)
	if !direct {
		e.Message = fmt.Sprintf("%s takes %s, but the library calls it with %d", name, arguments(takes), passed)
		if isFunction {
			e.Message = fmt.Sprintf("%s is a function of %s, which does not fit this use", name, arguments(takes-1))
		}
		return
	}
	if _, isVar := call.Proc.(*syntax.Var); isVar && strings.HasPrefix(name, "<") {
		name = call.Proc.Where().Text()
	}
	written := len(call.Args)
	switch wantsValue := passed > written; {
	case wantsValue && !isFunction && takes == written:
		e.Message = name + " is a procedure and gives no value, but a value is needed here"
		e.Hint = "if this call ends a function, add the function's result after it, or make the function a `proc`"
	case !wantsValue && isFunction && takes == written+1:
		e.Message, e.Hint = name+" is a function, but its result is not used", "bind the result, or drop it with `_ = {...}`"
	case isFunction || wantsValue:
		e.Message = fmt.Sprintf("%s takes %s, but is given %d", name, arguments(max(takes-1, 0)), written)
	default:
		e.Message = fmt.Sprintf("%s takes %s, but is given %d", name, arguments(takes), written)
	}
}

func (e *explainer) noElse(subject Word) {
	switch n := e.directNode().(type) {
	case *syntax.If:
		e.Message, e.Hint = "the condition is false, and this `if` has no `else` to give a value", "add an `else`"
	case *syntax.Case, nil:
		e.Message, e.Hint = "no pattern matches "+e.show(subject), "add a clause for it, or an `else`"
	case *syntax.Atom:
		e.Message = fmt.Sprintf("`%s` is an atom and not a variable, so it does not match %s", n.Text(), e.show(subject))
		if initial := []rune(n.Name); len(initial) > 0 {
			e.Hint = "variables start with a capital letter: write `" + strings.ToUpper(string(initial[0])) + string(initial[1:]) + "`"
		}
	default:
		e.Message = e.show(subject) + " does not match this pattern"
	}
}

func (e *explainer) noFeature(container, feature Word) {
	name := e.show(container)
	if store.Record.Has(container) && e.Label(container) == e.Atom("export") {
		if name = "the module"; e.directNode() != nil {
			if dot, ok := e.node().(*syntax.Binary); ok {
				name += " " + dot.X.Where().Text()
			}
		}
	}
	e.Message = name + " has no feature " + e.show(feature)
	switch {
	case container == heap.Nil:
		e.Hint = "the list is empty here; test for nil first"
	case store.Object.Has(container):
		e.suggest(feature, container.Field(store.ObjectFeatures))
	case store.Record.Has(container):
		e.suggest(feature, container)
	}
}

// suggest hints at the feature of a record that is nearest to a misspelt one.
func (e *explainer) suggest(wanted, record Word) {
	if !wanted.IsAtom() {
		return
	}
	var names []string
	for _, entry := range e.Entries(record) {
		if entry.Feature.IsAtom() {
			names = append(names, e.AtomName(entry.Feature))
		}
	}
	if nearest, ok := finding.Nearest(e.AtomName(wanted), names); ok {
		e.Hint = "did you mean `" + syntax.QuoteAtom(nearest) + "`?"
	}
}
