package witness

import "github.com/oztools/oztools/internal/check/kernel"

// largest is the greatest magnitude that arithmetic works on, so that no result overflows.
const largest = 1 << 31

func isSmall(x *term) bool { return x.isInt() && -largest < x.shape.Int && x.shape.Int < largest }

func (r *trial) boolean(b bool) *term {
	if b {
		return r.constant(r.yes)
	}
	return r.constant(r.no)
}

func (r *trial) integer(n int64) *term { return r.constant(kernel.IntShape(n)) }

func (r *trial) compute(t *thread, s *kernel.Stmt) {
	if s.Name == "==" || s.Name == `\=` {
		r.compare(t, s)
		return
	}
	var buffer [3]*term
	args, small := buffer[:0], true
	for _, v := range s.Args {
		x := r.readVar(t, v)
		if x == nil {
			return
		}
		args, small = append(args, x), small && isSmall(x)
	}
	var result *term
	switch {
	case !small:
		result = r.guessOrder(s.Name, args)
	case (s.Name == "div" || s.Name == "mod") && args[1].shape.Int == 0:
		r.raise(t, r.runtimeError())
		return
	default:
		result = r.arithmetic(s.Name, args)
	}
	if result == nil {
		result = r.unknown()
	}
	result.guessed = result.kind == data && r.asked > 0 && (!small || args[0].guessed || args[len(args)-1].guessed)
	r.give(t, s.Dst, result)
}

func (r *trial) arithmetic(operator string, args []*term) *term {
	a, b := args[0].shape.Int, args[min(1, len(args)-1)].shape.Int
	switch operator {
	case "~":
		return r.integer(-a)
	case "+":
		return r.integer(a + b)
	case "-":
		return r.integer(a - b)
	case "*":
		return r.integer(a * b)
	case "div":
		return r.integer(a / b)
	case "mod":
		return r.integer(a % b)
	case "<":
		return r.boolean(a < b)
	case "=<":
		return r.boolean(a <= b)
	case ">":
		return r.boolean(a > b)
	case ">=":
		return r.boolean(a >= b)
	case "..": // whether a loop with this step goes on
		return r.boolean(a == b || a < b == (args[2].shape.Int > 0))
	default:
		return nil
	}
}

// guessOrder compares an input with a number. It returns nil for anything else.
func (r *trial) guessOrder(operator string, args []*term) *term {
	if len(args) != 2 || !r.mayGuess() {
		return nil
	}
	x, limit, below := args[0], args[1], operator == "<" || operator == "=<"
	if limit.input {
		x, limit, below = limit, x, !below
	}
	strict := operator == "<" || operator == ">"
	if !x.input || !isSmall(limit) || !strict && operator != "=<" && operator != ">=" {
		return nil
	}
	n := limit.shape.Int
	if strict == below {
		n--
	}
	return r.boolean(r.guessAtMost(x, n) == below)
}

func (r *trial) compare(t *thread, s *kernel.Stmt) {
	m := matcher{trial: r, thread: t, env: t.top().env, guesses: r.mayGuess()}
	x, y := r.lookup(m.env, s.Args[0]), r.lookup(m.env, s.Args[1])
	switch result := m.equal(x, y); {
	case result == undecided:
		r.give(t, s.Dst, r.unknown())
	case result != suspends:
		answer := r.boolean((result == matches) == (s.Name == "=="))
		answer.guessed = r.asked > 0
		r.give(t, s.Dst, answer)
	case m.awaited == deref(x):
		r.block(t, m.awaited, s.Args[0])
	case m.awaited == deref(y):
		r.block(t, m.awaited, s.Args[1])
	default:
		r.block(t, m.awaited, nil)
	}
}
