package lib

import (
	"io"
	"math"
	"math/big"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/lib/outside"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// defineOS defines the part of OS for random numbers, the environment, directories and commands.
func (r registry) defineOS() {
	r.fun("OS.rand", query(outside.Random, numberIn))
	r.fun("Boot.maxRandom", func(*vm.Call) Word { return heap.Int(outside.MaxRandom) })
	r.proc("OS.srand", func(c *vm.Call) Word {
		seed := lowBits(c.Args[0])
		if c.Args[0] == heap.Int(0) {
			seed = envOf(c).now().Unix
		}
		return perform(c, outside.Request{Op: outside.Seed, Number: seed}, nothing)
	}, store.Int)

	r.fun("OS.getPID", query(outside.PID, numberIn))
	r.fun("OS.uName", query(outside.Uname, func(c *vm.Call, answer outside.Answer) Word {
		fields := map[string]Word{}
		for i, feature := range []string{"sysname", "nodename", "release", "version", "machine"} {
			fields[feature] = c.String(textAt(answer, i))
		}
		return namedRecord(c, "utsname", fields)
	}))
	r.fun("OS.getEnv", byName(outside.GetEnv, func(c *vm.Call, answer outside.Answer) Word {
		if len(answer.Texts) == 0 {
			return heap.False
		}
		return stringIn(c, answer)
	}), store.VirtualString)
	r.proc("OS.putEnv", func(c *vm.Call) Word {
		return perform(c, outside.Request{Op: outside.PutEnv, Name: c.Text(0), Data: []byte(c.Text(1))}, nothing)
	}, store.VirtualString, store.VirtualString)
	r.fun("OS.system", runCommand, store.VirtualString)
	r.defineDirectories()
}

func (r registry) defineDirectories() {
	r.fun("OS.getCWD", query(outside.GetDir, stringIn))
	r.fun("OS.tmpnam", query(outside.TempName, stringIn))
	r.proc("OS.chDir", byName(outside.ChangeDir, nothing), store.VirtualString)
	r.proc("OS.rmDir", byName(outside.RemoveDir, nothing), store.VirtualString)
	r.proc("OS.unlink", byName(outside.Unlink, nothing), store.VirtualString)
	r.proc("OS.mkDir", func(c *vm.Call) Word {
		mode, ok := permissions(c, 1)
		if !ok {
			return heap.Stopped
		}
		return perform(c, outside.Request{Op: outside.MakeDir, Name: c.Text(0), Mode: mode}, nothing)
	}, store.VirtualString, store.List)
	r.fun("OS.getDir", byName(outside.ListDir, func(c *vm.Call, answer outside.Answer) Word {
		return listOf(c, len(answer.Texts), func(i int) Word { return c.String(answer.Texts[i]) })
	}), store.VirtualString)
	r.fun("OS.stat", byName(outside.Stat, func(c *vm.Call, answer outside.Answer) Word {
		return namedRecord(c, "stat", map[string]Word{
			"type": c.Atom(string(answer.Kind)), "size": c.Integer(answer.Number), "mtime": c.Integer(answer.Time.Unix),
		})
	}), store.VirtualString)
}

// lowBits returns an integer of any size modulo 2³², as C would take it.
func lowBits(n Word) int64 {
	return new(big.Int).And(store.Big(n, new(big.Int)), big.NewInt(math.MaxUint32)).Int64()
}

// reply turns an answer into the result of a builtin.
type reply func(*vm.Call, outside.Answer) Word

func nothing(*vm.Call, outside.Answer) Word           { return heap.None }
func numberIn(c *vm.Call, answer outside.Answer) Word { return c.Integer(answer.Number) }
func stringIn(c *vm.Call, answer outside.Answer) Word { return c.String(textAt(answer, 0)) }

// query is the builtin for a request without arguments.
func query(op outside.Op, result reply) vm.Func {
	return func(c *vm.Call) Word { return perform(c, outside.Request{Op: op}, result) }
}

// byName is the builtin for a request whose one argument is a name or a path.
func byName(op outside.Op, result reply) vm.Func {
	return func(c *vm.Call) Word { return perform(c, outside.Request{Op: op, Name: c.Text(0)}, result) }
}

// perform makes a request that cannot take long.
func perform(c *vm.Call, request outside.Request, result reply) Word {
	return conclude(c, request, envOf(c).ask(request), result)
}

// performSlowly makes a request without holding a worker.
func performSlowly(c *vm.Call, request outside.Request, result reply) Word {
	env := envOf(c)
	return c.Async(func() vm.Func {
		answer := env.ask(request)
		return func(c *vm.Call) Word { return conclude(c, request, answer, result) }
	})
}

func conclude(c *vm.Call, request outside.Request, answer outside.Answer, result reply) Word {
	if answer.Failed() {
		return osError(c, request.Op, request.Name, answer.Error)
	}
	return result(c, answer)
}

// osError raises system(os(os Op Errno Text) debug:d(info:Subject)). Programs
// match the four fields, so the path or other subject can only go under debug.
func osError(c *vm.Call, op outside.Op, subject string, err outside.Error) Word {
	payload := c.Term("os", c.Atom("os"), c.String(string(op)), heap.Int(err.Errno), c.String(err.Text))
	debug := namedRecord(c, "d", map[string]Word{"info": c.String(subject)})
	return c.Raise(c.Record(c.RecordShape(c.Atom("system"), []Word{heap.Int(1), c.Atom("debug")}), []Word{payload, debug}))
}

// runCommand prints a child's output itself, so that a replay has it without the child.
func runCommand(c *vm.Call) Word {
	spawn := outside.Request{Op: outside.Spawn, Name: c.Text(0)}
	return performSlowly(c, spawn, func(c *vm.Call, child outside.Answer) Word { return relay(c, spawn, child.Handle) })
}

func relay(c *vm.Call, spawn outside.Request, child int) Word {
	env := envOf(c)
	return c.Async(func() vm.Func {
		answer := env.ask(outside.Request{Op: outside.Await, Handle: child})
		return func(c *vm.Call) Word {
			if answer.Failed() || len(answer.Data) == 0 {
				return conclude(c, spawn, answer, numberIn)
			}
			write(env.printer(answer.Handle), string(answer.Data))
			return relay(c, spawn, child)
		}
	})
}

// printer returns the writer for outside.Stdout or outside.Stderr.
func (env *Env) printer(handle int) io.Writer {
	if handle == outside.Stderr {
		return env.Stderr
	}
	return env.Stdout
}

// flagSet joins the bits that the atoms in a list argument stand for.
func flagSet(c *vm.Call, arg int, expected string, known map[string]uint32) (set uint32, ok bool) {
	for _, item := range c.Items(arg) {
		name := store.Deref(item)
		var bits uint32
		if ok = name.IsAtom(); ok {
			bits, ok = known[c.AtomName(name)]
		}
		if !ok {
			c.Refuse(arg, name, expected)
			return 0, false
		}
		set |= bits
	}
	return set, true
}

func permissions(c *vm.Call, arg int) (mode uint32, ok bool) {
	return flagSet(c, arg, "list of permissions such as 'S_IRUSR'", map[string]uint32{
		"S_IRWXU": 0o700, "S_IRUSR": 0o400, "S_IWUSR": 0o200, "S_IXUSR": 0o100,
		"S_IRWXG": 0o070, "S_IRGRP": 0o040, "S_IWGRP": 0o020, "S_IXGRP": 0o010,
		"S_IRWXO": 0o007, "S_IROTH": 0o004, "S_IWOTH": 0o002, "S_IXOTH": 0o001,
	})
}
