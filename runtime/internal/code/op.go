// Package code defines the register bytecode, and the tables beside it that give
// source positions, variable names, handlers and live registers.
package code

import "github.com/oztools/oztools/runtime/internal/heap"

// Word is an Oz value, or one word of code.
type Word = heap.Word

// Op is an operation. Below, A, B and C are the instruction's operands, registers
// unless it says otherwise; K is a constant in the next word; and `...` is a list
// of B registers in the words after that.
//
// An instruction that meets an unbound variable changes nothing, blocks, and is
// run again when the variable is bound.
type Op uint8

// The operations.
const (
	Move     Op = iota // A = B
	Const              // A = K
	NewVar             // A = a fresh variable
	Capture            // A = captured value number B
	Self               // A = the running procedure
	Cons               // A = B|C
	ConsOpen           // A = B|C, where C becomes a fresh variable inside the pair
	Record             // A = the record with header K and fields ...; Hole makes a fresh variable in place
	Field              // A = field number C of B, whose shape is known
	Closure            // A = a procedure like K that captures ...
	Lazy               // A = a variable that runs K with ... and itself when it is needed

	Unify       // A = B, as an Oz statement
	Deliver     // give B to the result register A, which holds a variable or NoVar
	DeliverCons // deliver B|X to A, then put the fresh variable X in A
	Forgo       // note on A, if it is unbound, that this branch does not bind it
	Abandon     // note that the thread stops reading the list A after its first element
	Wait        // wait until A is determined

	Add    // A = B + C
	Sub    // A = B - C
	Mul    // A = B * C
	Div    // A = B div C
	Mod    // A = B mod C
	Divide // A = B / C
	AddK   // A = B + K, for a one-word integer K
	SubK   // A = B - K, likewise
	Negate // A = ~B

	Dot     // A = B.C
	DotK    // A = B.K; one more word caches the last shape and its field
	Access  // A = @B, outside a method
	Assign  // A := B, likewise
	GetAttr // A = attribute K of the object B, cached like DotK
	SetAttr // attribute K of the object A := B, cached like DotK

	// A test goes on if it holds, and otherwise jumps by C words from itself.
	Jump         // never holds
	Loop         // jumps backwards, and counts as a reduction
	IfTrue       // A, which must be a boolean
	IfBound      // A is determined; never blocks
	IfEqual      // A == B
	IfEqualK     // A == K, for a one-word K
	IfLess       // A < B
	IfLessEq     // A =< B
	IfLessK      // A < K, for a one-word integer K
	IfLessEqK    // A =< K
	IfGreaterK   // A > K
	IfGreaterEqK // A >= K
	MatchCons    // A is a list pair, whose head and tail go to B and B+1
	MatchRecord  // A has the header K; its fields go to B and up
	// Index skips the tests of a `case` that A cannot pass. Its list is a table by Bucket,
	// with the shift C, of distances to the first that it could.
	Index

	// A call's frame begins at register A: a slot for the result, the return
	// address, the procedure, then the B arguments, which become the callee's
	// first registers.
	Call         // call C
	CallFun      // call C with NoVar as its last argument; the result arrives in A
	CallSelf     // call the running procedure
	CallSelfFun  // both
	CallKnown    // call captured value number C, which is known to be a procedure of this arity
	CallKnownFun // likewise, for CallFun
	TailCall     // call C in place of this frame; a ReturnFrom follows
	FindMethod   // replace the class A with its method for the message B, wrapping B for `otherwise`
	Return       // leave the procedure
	ReturnValue  // Deliver, then Return
	ReturnFrom   // return what the call at A left, after a TailCall that had to keep this frame
	Builtin      // call builtin number C with ...
	BuiltinFun   // A = builtin number C with ...
	Send         // Builtin, for the one that sends to a port
	Switch       // Builtin, for one that calls or detaches a coroutine
	SwitchFun    // BuiltinFun, likewise

	Spawn   // start a thread that runs K with ...
	Acquire // enter the lock A
	Release // leave the lock A
	Raise   // raise A
	Reraise // raise A again, with the trace in A+1
	Halt    // end the thread

	opCount
)

// The layout of a frame, relative to register 0.
const (
	FrameResult    = -3
	FrameReturn    = -2
	FrameProcedure = -1
	FrameHeader    = 3
)

// Hole stands for a fresh variable in the list of a Record.
const Hole = 1<<16 - 1

// Limits that the encoding sets.
const (
	MaxRegisters = Hole - 16
	MaxCodeWords = 1<<23 - 1
)

// Instr is the first word of an instruction: from the top, B, A, a signed 24-bit C, and the Op.
type Instr uint64

// Encode makes an instruction.
func Encode(op Op, a, b, c int) Instr {
	return Instr(op) | Instr(uint32(c)<<8) | Instr(uint16(a))<<32 | Instr(uint16(b))<<48
}

// Op returns the operation.
func (i Instr) Op() Op { return Op(i) &^ trapBit }

// A returns the first operand.
func (i Instr) A() int { return int(uint16(i >> 32)) }

// B returns the second operand.
func (i Instr) B() int { return int(i >> 48) }

// C returns the third operand.
func (i Instr) C() int { return int(int32(i) >> 8) }

// AppendList appends a list of registers to code, four to a word.
func AppendList(code []Word, registers []int) []Word {
	for i, r := range registers {
		if i%4 == 0 {
			code = append(code, 0)
		}
		code[len(code)-1] |= Word(r) << (i % 4 * 16)
	}
	return code
}

// ListItem returns register i of the list that starts at the given address.
func ListItem(list heap.Addr, i int) int { return int(uint16(list.Plus(i>>2).Peek() >> (i & 3 * 16))) }

// IndexKey returns what an Index goes by: the word that a test of the determined value x compares.
func IndexKey(x Word) Word {
	if x.IsRecord() {
		return x.Header()
	} else if x.IsPointer() {
		return Word(x.Tag())
	}
	return x
}

// Bucket returns the place of a key in an Index's table.
func Bucket(key Word, shift int) int { return int(key * 0x9e3779b97f4a7c15 >> (shift & 63)) }

// form says what follows an instruction's first word, and where control goes next.
type form uint8

const (
	hasConstant form = 1 << iota
	hasCache
	hasList
	branches
	stops
)

var forms = [opCount]form{
	Const: hasConstant, Record: hasConstant | hasList, Closure: hasConstant | hasList,
	Lazy: hasConstant | hasList, Spawn: hasConstant | hasList, Builtin: hasList, BuiltinFun: hasList,
	AddK: hasConstant, SubK: hasConstant, Send: hasList, Switch: hasList, SwitchFun: hasList,
	DotK: hasConstant | hasCache, GetAttr: hasConstant | hasCache, SetAttr: hasConstant | hasCache,
	Jump: branches | stops, Loop: branches | stops,
	IfTrue: branches, IfBound: branches, IfEqual: branches, IfLess: branches, IfLessEq: branches,
	IfEqualK: branches | hasConstant, IfLessK: branches | hasConstant, IfLessEqK: branches | hasConstant,
	IfGreaterK: branches | hasConstant, IfGreaterEqK: branches | hasConstant,
	Index: hasList, MatchCons: branches, MatchRecord: branches | hasConstant,
	Return: stops, ReturnValue: stops, ReturnFrom: stops, Raise: stops, Reraise: stops, Halt: stops,
}

// Words returns the length of the instruction.
func (i Instr) Words() int {
	f := forms[i.Op()]
	n := 1 + int(f&hasConstant) + int(f&hasCache>>1)
	if f&hasList != 0 {
		n += (i.B() + 3) / 4
	}
	return n
}

// List returns the address of the register list of the instruction at pc.
func (i Instr) List(pc heap.Addr) heap.Addr { return pc.Plus(1 + int(forms[i.Op()]&hasConstant)) }
