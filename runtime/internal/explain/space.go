package explain

import (
	"strings"

	"github.com/oztools/oztools/internal/syntax"
)

// failure explains one that comes from no unification.
func (e *explainer) failure() {
	e.Message = "the computation failed"
	e.Hint = "outside a computation space, failure is an exception; SearchAll runs a script in spaces, where it only ends one branch"
	if n, ok := e.node().(*syntax.Binary); ok && strings.HasSuffix(n.Op, ":") {
		e.Message = "this constraint cannot hold"
	} else if ok && n.Op == "=" {
		e.Message = "this binding leaves a constraint that cannot hold"
	}
}

// spaceError explains the misuse of a space or a constraint.
func (e *explainer) spaceError(kind string, args []Word) {
	switch n := len(args); {
	case kind == "globalState" && n == 1:
		what := e.text(args[0])
		if e.Message = "a computation space cannot change " + withArticle(what) + " that was made outside it"; strings.Contains(what, ".") {
			e.Message = what + " cannot be used inside a computation space"
		}
		e.Hint = "a space may be cloned or fail, so it must leave no trace: make the " + what + " inside the script, or pass results out through the root variable"
		if strings.Contains(what, ".") {
			e.Hint = "a space may be cloned or fail, so it must leave no trace: pass results out through the root variable"
		}
	case kind == "spaceMerged":
		e.Message, e.Hint = "the space has already been merged", "merge a clone, to keep the space"
	case kind == "spaceNoChoice":
		e.Message, e.Hint = "the space has no choice to commit to", "commit only after Space.ask has given alternatives(N)"
	case kind == "spaceAltRange" && n == 3:
		e.Message = "the space has the alternatives 1.." + e.show(args[2]) + ", so it cannot be committed to " + e.show(args[1])
	case kind == "fdCoefficient":
		e.Message = "a constant in this constraint is larger than 2 to the power of 60"
	}
}
