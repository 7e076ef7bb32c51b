package code

import (
	"iter"

	"github.com/oztools/oztools/runtime/internal/store"
)

// A trap is one bit of an instruction's operation. The fast loop does not know
// the result, and so leaves the instruction to the general path, where a debugger sees it.
const trapBit = 0x80

// Trapped reports whether the instruction has a trap.
func (i Instr) Trapped() bool { return i&trapBit != 0 }

// RawOp is Op, but no valid operation if the instruction has a trap.
func (i Instr) RawOp() Op { return Op(i) }

// SetTrap sets or clears the trap at an offset. No worker may be running the code.
func (p *Proto) SetTrap(offset int, set bool) {
	if word := &p.words[store.PreludeWords+offset]; set {
		*word |= trapBit
	} else {
		*word &^= trapBit
	}
}

// Instructions yields each instruction with its offset.
func (p *Proto) Instructions() iter.Seq2[int, Instr] {
	return func(yield func(int, Instr) bool) {
		for offset := 0; offset < len(p.Sites) && yield(offset, p.Instr(offset)); {
			offset += p.Instr(offset).Words()
		}
	}
}

// IsCall reports whether the instruction can push a frame that returns to the next one.
func (i Instr) IsCall() bool { return i.Op() >= Call && i.Op() <= TailCall }

// WantsResult reports whether a call passes NoVar as its last argument.
func (i Instr) WantsResult() bool {
	return i.Op() == CallFun || i.Op() == CallSelfFun || i.Op() == CallKnownFun
}
