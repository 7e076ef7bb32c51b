package lib

import (
	"io"
	"sync"
	"sync/atomic"

	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/compile"
	"github.com/oztools/oztools/runtime/internal/lib/outside"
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
	// Outside serves all that is not deterministic or has an outside effect, other
	// than printing. If it is nil, it is the real system, which reads Stdin and
	// starts in Dir, or if that is empty, where the process is.
	Outside outside.World
	Dir     string

	// RememberBrowsed keeps values that have been printed, for a viewer. Set it while the world is stopped.
	RememberBrowsed bool

	Compiler *compile.Compiler
	// LoadFunctor compiles a file into a procedure that binds its one argument to the file's functor.
	LoadFunctor func(path string) (*code.Proto, error)

	connect                sync.Once
	descriptors            descriptorTable
	weakItems              weakItems
	printDepth, printWidth atomic.Int64               // 0 until the program sets a limit
	expressions            map[string][]compile.Piece // under the program's mutex

	mu             sync.Mutex
	once           map[Word]*vm.Pin
	browsed        []Browsed
	browseCount    int
	nextForgetting int // the browseCount at which printed values are next dropped
	properties     map[Word]*vm.Pin
}

func envOf(c *vm.Call) *Env { return c.Machine().Library().(*Env) }

// Close closes the files that the program left open, and ends its child
// processes. Call it once the machine has stopped.
func (env *Env) Close() { env.ask(outside.Request{Op: outside.Shutdown}) }

func (env *Env) ask(request outside.Request) outside.Answer {
	env.connect.Do(func() {
		if env.Outside == nil {
			env.Outside = outside.NewHost(env.Dir, env.Stdin)
		}
	})
	return env.Outside.Do(request)
}

// platform returns the system and the architecture, as Go names them.
func (env *Env) platform() (system, architecture string) {
	answer := env.ask(outside.Request{Op: outside.Platform})
	return textAt(answer, 0), textAt(answer, 1)
}

// observe passes a measurement of the machine through the outside world, so that a replay can repeat it.
func (env *Env) observe(name string, measured int64) int64 {
	return env.ask(outside.Request{Op: outside.Observe, Name: name, Number: measured}).Number
}

// textAt does not trust an answer to be complete, since it may come from a damaged recording.
func textAt(answer outside.Answer, i int) string {
	if i >= len(answer.Texts) {
		return ""
	}
	return answer.Texts[i]
}
