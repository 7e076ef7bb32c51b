package lib

import (
	"io"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// defineOutput defines printing, browsing and Application.exit.
func (r registry) defineOutput() {
	for name, end := range map[string]string{"show": "\n", "print": ""} {
		r.proc("System."+name, show(end), store.Peek)
		r.proc("System."+name+"Info", func(c *vm.Call) Word { return write(envOf(c).Stdout, vouch(c, c.Text(0))+end) }, store.VirtualString)
		r.proc("System."+name+"Error", func(c *vm.Call) Word { return write(envOf(c).Stderr, vouch(c, c.Text(0))+end) }, store.VirtualString)
	}
	// A REPL calls this with the value of an expression.
	r.proc("Boot.echo", show("\n"), store.Value)
	r.proc("Browser.browse", browse, store.Peek)
	r.proc("Inspector.inspect", browse, store.Peek)
	r.proc("Application.exit", func(c *vm.Call) Word { return c.Exit(c.Int(0) & 0xff) }, store.SmallInt)
}

func show(end string) vm.Func {
	return func(c *vm.Call) Word {
		env := envOf(c)
		limits := store.PrintOptions{Depth: int(env.printDepth.Load()), Width: int(env.printWidth.Load())}
		text, ok := repeatablePrint(c, limits)
		if !ok {
			return heap.Stopped
		}
		return write(env.Stdout, text+end)
	}
}

// write leaves errors to the writer, which ends the run when its output is gone.
func write(w io.Writer, text string) Word {
	_, _ = io.WriteString(w, text)
	return heap.None
}
