package debug

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/oztools/oztools/internal/catalog"
	"github.com/oztools/oztools/internal/check"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/compile"
	"github.com/oztools/oztools/runtime/internal/explain"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/inspect"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

const (
	evaluationPath = "<evaluation>"

	watchLimit   = 300 * time.Millisecond
	consoleLimit = 2 * time.Second
)

// evaluationKey lets a condition or a watch be compiled once for the place where it is tried.
type evaluationKey struct {
	location
	text string
}

type compiled struct {
	piece    compile.Piece
	hasValue bool
	global   bool // it names a variable that its frame does not have
}

// Evaluate evaluates an expression, or in the console runs a statement, while every thread stands still.
func (e *Engine) Evaluate(x Expression) (Variable, error) {
	return paused(e, func(world *vm.World) (Variable, error) {
		t, f, err := e.frame(world, x.Frame)
		if err != nil {
			return Variable{}, err
		}
		e.refreshView()
		value, err := e.evaluate(world, scope{t, f}, x.Text, x.Console)
		if e.run.Flush(); x.Console {
			e.changed(world)
		}
		if err != nil || value == heap.None {
			return Variable{}, err
		}
		expression := strings.TrimSpace(x.Text)
		if strings.ContainsAny(expression, " \n") {
			expression = "(" + expression + ")"
		}
		return e.show(world, child{name: x.Text, value: value, expression: expression}), nil
	})
}

func (e *Engine) names(world *vm.World, where scope, withGlobals bool) map[string]Word {
	names := map[string]Word{}
	var variables []inspect.Variable
	if withGlobals {
		variables = e.globalsOf(world, where)
	}
	for _, v := range append(variables, visible(where.frame)...) {
		names[v.Text] = store.Deref(v.Value)
		if world != nil {
			names[v.Text] = world.ReadAs(where.thread, v.Value)
		}
	}
	return names
}

// evaluate returns heap.None for a statement, which only the console may run.
func (e *Engine) evaluate(world *vm.World, where scope, text string, console bool) (Word, error) {
	key := evaluationKey{location{where.frame.Proto, where.frame.Offset}, text}
	c := e.compiled[key]
	names := e.names(world, where, c == nil || c.global)
	if value, isName := names[strings.TrimSpace(text)]; isName && value != heap.None {
		return value, nil
	}
	if e.hasEnded() {
		return heap.None, ErrEnded
	}
	if c == nil || console {
		var err error
		if c, err = e.compile(where, text, e.names(world, where, true)); err != nil {
			return heap.None, err
		}
		if names = e.names(world, where, true); !console && where.frame.Proto != nil {
			e.compiled[key] = c
		}
	}
	if !c.hasValue && !console {
		return heap.None, errors.New("this is a statement; only the console runs those")
	}
	if !c.hasValue && e.run.Replaying() {
		return heap.None, errRecorded
	}
	var args []Word
	for _, symbol := range c.piece.Shared {
		value, known := names[symbol.Name]
		if !known || value == heap.Collected {
			return heap.None, fmt.Errorf("the value of %s is no longer kept", symbol.Name)
		}
		if value == heap.None {
			if console && strings.TrimSpace(text) != symbol.Name {
				return heap.None, errUpcoming(symbol.Name)
			}
			value = world.NewVar()
		}
		args = append(args, value)
	}
	result := e.pin(world.NewVar())
	defer result.Unpin()
	if c.hasValue {
		args = append(args, result.Word)
	}
	if !c.hasValue {
		defer e.history.change(world)
	}
	if err := e.call(world, c.piece.Proto, args, console); err != nil || !c.hasValue {
		return heap.None, err
	}
	return store.Deref(result.Word), nil
}

func (e *Engine) call(world *vm.World, proto *code.Proto, args []Word, console bool) (err error) {
	evaluation := &vm.Evaluation{Quiet: !console || e.run.Replaying(), Limit: watchLimit}
	if console {
		evaluation.Limit = consoleLimit
	}
	evaluation.Failed = func(s *store.Store, t *vm.Thread, raised vm.Raised) {
		if err == nil {
			err = errors.New(explain.Exception(s, e.program, t, raised).Message)
		}
	}
	evaluation.Blocked = func(t *vm.Thread) {
		if err == nil {
			err = errors.New("it was cut off, because it would block: it " + inspect.Activity(world, t))
		}
	}
	if !e.history.evaluate(world, evaluation, proto.Template, args) && err == nil {
		return fmt.Errorf("it was cut off after %v", evaluation.Limit)
	}
	return err
}

func (e *Engine) compile(where scope, text string, names map[string]Word) (*compiled, error) {
	unit := syntax.Parse(syntax.NewFileAt(evaluationPath, text, 1), syntax.Options{})
	if len(unit.Errors) == 0 && (len(unit.Pieces) != 1 || len(unit.Pieces[0].Decls) > 0 || len(unit.Pieces[0].Body) == 0) {
		return nil, errors.New("write an expression or a statement; for variables of its own, use `local ... in ... end`")
	}
	outer := map[string]*resolve.Symbol{}
	for name, value := range names {
		outer[name] = &resolve.Symbol{Name: name, Kind: resolve.Local, Known: e.known(name, value)}
	}
	info := resolve.Resolve(unit, resolve.Options{Outer: outer, Interactive: true})
	if findings := check.Errors(unit, info, check.Options{Expression: true, InMethod: outer["self"] != nil}); len(findings) > 0 {
		return nil, errors.New(findings[0].Message)
	}
	body := unit.Pieces[0].Body
	c := &compiled{hasValue: check.IsExpression(body[len(body)-1], info)}
	e.program.Lock()
	defer e.program.Unlock()
	pieces, err := e.run.Compiler().Unit(unit, info, compile.Options{Result: c.hasValue, Self: outer["self"]})
	if err != nil {
		return nil, err
	}
	c.piece = pieces[0]
	local := e.names(nil, where, false)
	for _, symbol := range c.piece.Shared {
		_, isLocal := local[symbol.Name]
		c.global = c.global || !isLocal
	}
	return c, nil
}

// known tells the checker what a value is, so that it can see whether a call gives a result.
func (e *Engine) known(name string, value Word) resolve.Known {
	if module := catalog.FindModule(name); module != nil && value.IsRecord() && value.IsStatic() {
		return resolve.Known{Module: module}
	}
	if !store.Procedure.Has(value) {
		return resolve.Known{}
	}
	proto := e.program.ProtoOf(value)
	if moduleName, feature, _ := strings.Cut(proto.Name, "."); proto.Library && catalog.FindModule(moduleName) != nil {
		return resolve.Known{Feature: catalog.FindModule(moduleName).Feature(feature)}
	}
	node, _ := proto.Node.(*syntax.Proc)
	return resolve.Known{Proc: node}
}
