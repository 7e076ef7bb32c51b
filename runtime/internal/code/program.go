package code

import (
	"cmp"
	"sort"
	"sync"

	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// Program is all the code and constants that a machine can run. It grows while
// the machine runs, as modules are linked and pieces fed.
type Program struct {
	// Mutex is held by whoever compiles.
	sync.Mutex
	// Constants allocates values that are never collected. It needs the mutex.
	Constants *store.Store
	Symbols   *store.Symbols

	protos     store.Table[*Proto]
	primitives store.Table[*Primitive]
	sites      uint32
	bottom     []Word
}

// NewProgram returns an empty program.
func NewProgram() *Program {
	symbols := store.NewSymbols()
	return &Program{
		Constants: store.New(heap.NewStatic(), symbols, &store.Shared{}),
		Symbols:   symbols,
		sites:     1, // 0 is no site
		bottom:    []Word{Word(Encode(Call, 0, 0, 0)), Word(Encode(Halt, 0, 0, 0))},
	}
}

// Bottom returns the address that a thread's first frame returns to.
func (p *Program) Bottom() heap.Addr { return heap.AddrOf(&p.bottom[1]) }

// Primitive is a builtin as the compiler and the emulator see it.
type Primitive struct {
	Name    string
	Params  []store.Type // without the result
	Returns bool
	Index   int
	Run     any // a vm.Func

	// Access, unless 0, is what it does to the cell or container in its first
	// argument: at the key in its second if Keyed is set, and otherwise to all of it.
	Access AccessKind
	Keyed  bool
	// Effect, unless 0, is how else its outcome can depend on the order of threads.
	Effect Effect
	// TopLevelOnly says that it acts on what no computation space owns, so that a thread in one may not call it.
	TopLevelOnly bool
	// Writes says that it changes its first argument, though it has no Access.
	Writes bool
	// Ready, if set, is a vm.Func that does the builtin's waiting before its gate. In a space a thread
	// held at a gate counts as active, so it must not be held for a step that it is not ready to take.
	Ready any
	// Switches has it compiled to Switch or SwitchFun.
	Switches bool
}

// AccessKind is a way of using a stateful location.
type AccessKind uint8

// The kinds of access.
const (
	Reads AccessKind = iota + 1
	Writes
	Exchanges
)

// AddPrimitive numbers a builtin.
func (p *Program) AddPrimitive(b *Primitive) {
	b.Index = len(p.primitives.All())
	p.primitives.Add(b)
}

// Primitive returns the builtin with the given number.
func (p *Program) Primitive(index int) *Primitive { return p.primitives.At(index) }

// Primitives returns every builtin numbered so far.
func (p *Program) Primitives() []*Primitive { return p.primitives.All() }

// Role says why a procedure exists.
type Role uint8

// The roles. The last three take what they would capture as arguments, so that
// each value can die on its own.
const (
	Plain Role = iota
	Method
	ThreadBody
	LazyBody
	TopLevel
)

// Proto is the code of a procedure.
type Proto struct {
	Name    string
	Title   string // for a body that starts a thread, what to call the thread
	Role    Role
	Library bool
	Returns bool // it accepts NoVar for its last argument
	Arity   int
	Node    syntax.Node
	Source  *Source // nil in the library

	// Template is a constant procedure that has this code and captures nothing.
	Template  Word
	Registers int
	Captures  []*Name
	Lifted    int // how many of the first Locals it takes as arguments instead of capturing them
	Locals    []Local
	// Upcoming are variables that are in scope but have no register yet, because nothing mentions
	// them before the equation that defines them. That has run when To is reached.
	Upcoming []Local
	Handlers []Handler // innermost first
	Sites    []Site    // one for each word of code
	Callees  map[int]*Name

	words     []Word // the prelude, then the code
	firstSite uint32
	liveOnce  sync.Once
	live      *Flow
}

// Source is the unit that a procedure was compiled from.
type Source struct {
	Unit *syntax.Unit
	Info *resolve.Info
}

// Name is what is known about a variable.
type Name struct {
	Text  string      // empty for one that the compiler made
	Decl  *syntax.Var // nil unless the user wrote it
	Proto *Proto      // the procedure that it is known to stand for
}

// Local is a named variable, which has its register from one offset up to another.
type Local struct {
	*Name
	Register int
	From, To int
}

// Handler catches exceptions from one offset up to another. It receives the
// exception in Register and its trace in the next.
type Handler struct {
	From, To, Target int
	Register         int
	Kind             HandlerKind
}

// HandlerKind says what phrase a handler belongs to.
type HandlerKind uint8

// The kinds of handler.
const (
	Cleanup HandlerKind = iota // `finally` or `lock`, which always pass the exception on
	Catch
	LoopExit
)

// Site ties an instruction to the phrase that it came from.
type Site struct {
	Node      syntax.Node
	Statement syntax.Node // the source statement that starts here, if any
}

// Declare gives a proto its Template, so that code can refer to it before it is compiled.
func (p *Program) Declare(proto *Proto) {
	aux := uint32(proto.Arity)
	if proto.Returns {
		aux |= store.ProcReturns
	}
	if proto.Library {
		aux |= store.ProcLibrary
	}
	proto.Template = p.Constants.NewBoxed(heap.Header(heap.KindProc, 1, aux))
	proto.Template.Init(store.ProcCode, 0)
}

// Install gives a declared proto its code. It reports false if the program has no room.
func (p *Program) Install(proto *Proto, code []Word) bool {
	if int(p.sites)+len(code) > store.MaxCodeSite {
		return false
	}
	proto.words = append(make([]Word, store.PreludeWords, store.PreludeWords+len(code)), code...)
	proto.firstSite = p.sites
	p.sites += uint32(len(code))
	entry := proto.Entry()
	entry.Plus(store.PreludeFrameBytes).Init(Word(proto.Registers * heap.WordSize))
	entry.Plus(store.PreludeFirstSite).Init(Word(proto.firstSite))
	entry.Plus(store.PreludeProto).Init(Word(len(p.protos.All())))
	entry.Plus(store.PreludeName).Init(p.Symbols.Atom(proto.Name))
	proto.Template.Init(store.ProcCode, Word(entry))
	p.protos.Add(proto)
	return true
}

// Protos returns every procedure installed so far.
func (p *Program) Protos() []*Proto { return p.protos.All() }

// ProtoOf returns the code of a procedure value.
func (p *Program) ProtoOf(proc Word) *Proto {
	return p.protos.At(int(store.ProcEntry(proc).Plus(store.PreludeProto).Peek()))
}

// SiteOf returns the number, within the whole program, of the instruction at pc in proc.
func SiteOf(proc Word, pc heap.Addr) uint32 {
	entry := store.ProcEntry(proc)
	return uint32(entry.Plus(store.PreludeFirstSite).Peek()) + uint32(pc-entry)/heap.WordSize
}

// Locate returns the procedure and offset of a site, or nil if it is no instruction's.
func (p *Program) Locate(site uint32) (*Proto, int) {
	protos := p.protos.All()
	i := sort.Search(len(protos), func(i int) bool { return protos[i].firstSite > site })
	if i == 0 || site > store.MaxCodeSite {
		return nil, 0
	}
	return protos[i-1], int(site - protos[i-1].firstSite)
}

// ThreadTitle is what to call a thread that starts with this code. One without a Title is the script of a space.
func (p *Proto) ThreadTitle() string { return cmp.Or(p.Title, p.Name, "script") }

// Entry returns the address of the first instruction.
func (p *Proto) Entry() heap.Addr { return heap.AddrOf(&p.words[store.PreludeWords]) }

// Site returns the program-wide number of the instruction at an offset.
func (p *Proto) Site(offset int) uint32 { return p.firstSite + uint32(offset) }

// Instr returns the instruction at an offset.
func (p *Proto) Instr(offset int) Instr { return Instr(p.words[store.PreludeWords+offset]) }

// Constant returns the constant K of the instruction at an offset.
func (p *Proto) Constant(offset int) Word { return p.words[store.PreludeWords+offset+1] }

// Span returns the source of the instruction at an offset.
func (p *Proto) Span(offset int) syntax.Span {
	if node := p.Sites[offset].Node; node != nil {
		return node.Where()
	}
	return syntax.Span{}
}

// HandlerAt returns the innermost handler around an offset, or nil.
func (p *Proto) HandlerAt(offset int) *Handler {
	for i := range p.Handlers {
		if h := &p.Handlers[i]; h.From <= offset && offset < h.To {
			return h
		}
	}
	return nil
}
