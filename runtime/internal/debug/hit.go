package debug

import (
	"fmt"
	"strings"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// hit tries the breakpoints that a thread has reached, and reports whether any stops the program.
func (e *Engine) hit(world *vm.World, stop *pendingStop) bool {
	where := e.scopeOf(world, stop.Thread)
	for _, point := range stop.candidates {
		if point.removed || point.spec.Data != "" && !e.watches.confirms(world, where, point) {
			continue
		}
		holds, err := e.conditionHolds(world, where, point.spec.Condition)
		if err != nil {
			// It stops, so that a mistake in a condition is not taken for code that never runs.
			stop.Description = fmt.Sprintf("the condition `%s` could not be tested: %v", point.spec.Condition, err)
			e.log(stop.Description)
		} else if !holds {
			continue
		} else if point.hits++; !point.wanted(point.hits) {
			continue
		} else if point.spec.Log != "" {
			e.log(e.interpolate(world, where, point.spec.Log))
			continue
		} else if point.what != "" {
			stop.Description = point.what + stop.culprit
		}
		stop.Reason, stop.Breakpoints = point.reason, append(stop.Breakpoints, point.ID)
	}
	return len(stop.Breakpoints) > 0
}

// scopeOf returns a thread's innermost frame in the user's code, if it has one.
func (e *Engine) scopeOf(world *vm.World, thread uint64) scope {
	if t, err := findThread(world, thread); err == nil {
		if frames := e.userFrames(t, 1); len(frames) > 0 {
			return scope{t, frames[0]}
		}
	}
	return scope{}
}

func (e *Engine) log(line string) {
	e.run.Flush()
	e.events.write(Log, line+"\n")
}

func (e *Engine) conditionHolds(world *vm.World, where scope, condition string) (bool, error) {
	if strings.TrimSpace(condition) == "" {
		return true, nil
	}
	value, err := e.evaluate(world, where, condition, false)
	if err == nil && !value.IsBool() {
		err = fmt.Errorf("it is %s, not true or false", world.Print(value, store.Brief))
	}
	return value == heap.True, err
}

// interpolate replaces each {expression}. Braces nest, so a call is written {{Length Xs}}.
func (e *Engine) interpolate(world *vm.World, where scope, message string) string {
	var text strings.Builder
	for {
		before, rest, opened := strings.Cut(message, "{")
		end, depth := 0, 1
		for ; end < len(rest) && depth > 0; end++ {
			depth += strings.Count(rest[end:end+1], "{") - strings.Count(rest[end:end+1], "}")
		}
		if !opened || depth > 0 {
			return text.String() + message
		}
		text.WriteString(before)
		if value, err := e.evaluate(world, where, rest[:end-1], false); err != nil {
			text.WriteString("<" + err.Error() + ">")
		} else {
			text.WriteString(world.Print(value, store.PrintOptions{Bytes: maxLogBytes}))
		}
		message = rest[end:]
	}
}

const maxLogBytes = 4096
