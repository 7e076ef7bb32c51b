package lib

import (
	"io"
	"sync"

	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/compile"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// Env is what the library of one machine knows of the world outside.
type Env struct {
	// Stdout and Stderr are safe for concurrent use, and keep each write whole.
	Stdout, Stderr io.Writer
	Stdin          io.Reader
	// Program is the path of the main file, and Args what followed it.
	Program string
	Args    []string

	Compiler *compile.Compiler
	// LoadFunctor compiles a file into a procedure that binds its one argument to the file's functor.
	LoadFunctor func(path string) (*code.Proto, error)

	mu      sync.Mutex
	once    map[Word]*vm.Pin
	browsed []*vm.Pin
}

func envOf(c *vm.Call) *Env { return c.Machine().Library().(*Env) }
