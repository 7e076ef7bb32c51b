package compile_test

import (
	"fmt"
	"maps"
	"strconv"
	"strings"
)

// The reference semantics of generated programs. Each phrase is made together
// with a Go function that evaluates it, sequentially and with no rewriting.

// value is an int, a bool or a tree.
type value any

// tree is an atom, or a tuple with fields.
type tree struct {
	label  string
	fields []value
}

func cons(head, tail value) value { return tree{"|", []value{head, tail}} }

// oz writes a value as an Oz expression.
func oz(v value) string {
	switch v := v.(type) {
	case int:
		return strings.Replace(strconv.Itoa(v), "-", "~", 1)
	case tree:
		if len(v.fields) == 0 {
			return v.label
		}
		fields := make([]string, len(v.fields))
		for i, field := range v.fields {
			fields[i] = oz(field)
		}
		return "'" + v.label + "'(" + strings.Join(fields, " ") + ")"
	}
	return fmt.Sprint(v)
}

// env gives variables their values.
type env map[string]any

func (e env) with(name string, v any) env {
	inner := maps.Clone(e)
	inner[name] = v
	return inner
}

// function is the value of a generated procedure.
type function func(args ...value) value

// thrown is the panic that stands for the exception oops(N).
type thrown int

func attempt(body func() value, handler func(thrown) value) (result value) {
	defer func() {
		if problem := recover(); problem != nil {
			exception, ok := problem.(thrown)
			if !ok {
				panic(problem)
			}
			result = handler(exception)
		}
	}()
	return body()
}

// phrase is an Oz expression and its meaning.
type phrase struct {
	text string
	eval func(env) value
}

func (p phrase) String() string { return p.text }

func (p phrase) number(e env) int { return p.eval(e).(int) }

func (p phrase) holds(e env) bool { return p.eval(e).(bool) }

func phrasef(eval func(env) value, format string, parts ...any) phrase {
	return phrase{fmt.Sprintf(format, parts...), eval}
}

func literal(v value) phrase { return phrase{oz(v), func(env) value { return v }} }

func named(name string) phrase { return phrase{name, func(e env) value { return e[name] }} }

func evalAll(phrases []phrase, e env) []value {
	values := make([]value, len(phrases))
	for i, p := range phrases {
		values[i] = p.eval(e)
	}
	return values
}

func join(phrases []phrase, separator string) string {
	texts := make([]string, len(phrases))
	for i, p := range phrases {
		texts[i] = p.text
	}
	return strings.Join(texts, separator)
}

// pattern is an Oz pattern and its meaning, which adds what it binds to an env.
type pattern struct {
	text  string
	match func(value, env) bool
}

// weigh folds any value into a small integer, as Weigh does in the prelude.
func weigh(v value) int {
	t, isTree := v.(tree)
	if !isTree {
		return v.(int)
	}
	weight := 1
	for _, field := range t.fields {
		weight = (weight*3 + weigh(field)) % 101
	}
	return weight
}

const prelude = `declare
fun {Id X} X end
proc {Same X ?Y} Y = X end
proc {Unwrap ?X Box} X = Box.content end
fun {Weigh V}
   if {IsInt V} then V else {Record.foldL V fun {$ W X} (W*3 + {Weigh X}) mod 101 end 1} end
end
`
