package explain

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// The exceptions of the library's modules. As in known.go, nothing in them is trusted.

// field returns a field of a record, or nil if there is no such record or field.
func (e *explainer) field(record Word, feature string) Word {
	if store.Record.Has(record) {
		if field, ok := e.Select(record, e.Atom(feature)); ok {
			return store.Deref(field)
		}
	}
	return heap.Nil
}

func (e *explainer) osError(operation string, subject, errno Word, reason string) {
	verb := map[string]string{
		"open": "open", "read": "read from", "write": "write to", "lseek": "move within", "close": "close",
		"stat": "examine", "unlink": "delete", "opendir": "list", "chdir": "change to", "mkdir": "create the directory",
		"rmdir": "delete the directory", "system": "run", "putenv": "set the variable",
	}[operation]
	if e.Message = operation + " failed: " + reason; verb != "" && subject != heap.Nil {
		e.Message = fmt.Sprintf("cannot %s `%s`: %s", verb, e.text(subject), reason)
	}
	const noSuchFile, badDescriptor = 2, 9
	switch {
	case errno == heap.Int(noSuchFile) && operation == "open":
		e.Hint = "a relative path starts from the working directory; to make a new file, use flags:[write create]"
	case errno == heap.Int(badDescriptor) && (operation == "read" || operation == "write"):
		e.Hint = "the file must be open, with `" + operation + "` among its flags"
	}
}

func (e *explainer) openError(kind string, message Word) {
	switch kind {
	case "alreadyInitialized":
		e.Message, e.Hint = "this file object has been opened before", "make a new object for each file"
	case "alreadyClosed":
		e.Message = "the file is not open, so it cannot take the message " + e.show(message)
		e.Hint = "a file object works from its `init` to its `close`"
	case "illegalFlags":
		e.Message = "a file cannot be opened with flags:" + e.show(e.field(message, "flags"))
		e.Hint = "give a list out of read, write, append, create, truncate, exclude, text and binary"
	case "illegalModes":
		e.Message = "a file cannot be created with mode:" + e.show(e.field(message, "mode"))
		e.Hint = "give owner, group, others or all a list out of read, write and execute, as in mode(owner:[read write])"
	case "nameOrUrl":
		e.Message = "a file needs either `name` or `url`, but is opened with " + e.show(message)
	case "urlIsReadOnly":
		e.Message, e.Hint = "a file that is opened by its URL cannot be written", "open it with `name`"
	}
}

func (e *explainer) propertyError(kind string, name Word) {
	switch kind {
	case "getProperty":
		e.Message, e.Hint = "there is no property "+e.show(name), "Property.condGet gives a default; docs/library.md lists the properties"
	case "putProperty":
		e.Message = "the property " + e.show(name) + " is read-only"
	}
}

func (e *explainer) commandLineError(kind string, args []Word) {
	switch {
	case kind == "usage" && len(args) == 1:
		e.Message, e.Hint = "bad command line: "+e.text(args[0]), "to print a usage message instead, catch error(ap(usage Text) ...)"
	case kind == "spec" && len(args) == 2:
		e.Message = "the option " + e.show(args[0]) + " is badly specified: " + e.text(args[1])
	}
}

func (e *explainer) compilerError(source Word, messages []Word) {
	const longest = 60
	text := []rune(e.text(source))
	if len(text) > longest {
		text = append(text[:longest], []rune("...")...)
	}
	e.Message = fmt.Sprintf("cannot evaluate %q", string(text))
	if len(messages) > 0 && e.field(messages[0], "line").IsInt() {
		part := func(feature string) string { return e.text(e.field(messages[0], feature)) }
		e.Message += fmt.Sprintf(": %s (at %s:%s of that text)", part("msg"), part("line"), part("column"))
	}
}

// rangeError explains kernel(Feature ...) for a bit array, a bit string or a byte string.
func (e *explainer) rangeError(feature string, args []Word) {
	if len(args) < 2 {
		return
	}
	module, operation, _ := strings.Cut(feature, ".")
	noun := cmp.Or(typeWords[strings.ToLower(module[:1])+module[1:]], module)
	extent := "the " + noun
	if store.ByteString.Has(args[0]) {
		extent += fmt.Sprintf(", whose length is %d", len(store.BytesOf(args[0])))
	}
	switch operation {
	case "index":
		e.Message, e.Hint = "the index "+e.show(args[1])+" is outside "+extent, "BitArray.low and BitArray.high give its bounds"
	case "get", "put", "strchr":
		e.Message, e.Hint = "the position "+e.show(args[1])+" is outside "+extent, "positions count from 0"
	case "slice":
		e.Message = fmt.Sprintf("there is no slice from %s to %s in %s", e.show(args[1]), e.show(args[len(args)-1]), extent)
		e.Hint = "positions count from 0, and a slice stops just before its second"
	case "make":
		e.Message = fmt.Sprintf("the position %s is outside a bit string of width %s", e.show(args[1]), e.show(args[0]))
		e.Hint = "positions count from 0"
	case "new":
		e.Message = fmt.Sprintf("a bit array from %s to %s would have no bits", e.show(args[0]), e.show(args[1]))
	case "binop":
		e.Message = "the two bit arrays must have the same bounds"
	case "conj", "disj", "and", "or":
		e.Message = "`" + feature + "` needs two bit strings of the same width"
	}
}
