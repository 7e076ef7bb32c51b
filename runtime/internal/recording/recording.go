// Package recording is the file format of a recorded run. It keeps steps,
// sources and the outside world's answers, and knows nothing of what a step means.
// docs/formats.md describes the bytes.
package recording

import (
	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/runtime/internal/lib/outside"
)

// Version is the format that this package writes, and the newest that it reads.
const Version = 1

// Header says how the run was started.
type Header struct {
	Program  string
	Args     []string
	Dir      string
	Workers  int
	MaxHeap  int64
	Explored bool
}

// Step is one operation whose place in the run's order matters.
type Step struct {
	Thread uint64
	Kind   uint8
	Line   uint32
	Note   []byte
}

// Exchange is one request to the outside world, with its answer.
type Exchange struct {
	Request outside.Request
	Answer  outside.Answer
}

// Epilogue says how the run ended.
type Epilogue struct {
	Cut      bool // the run did not come to rest by itself
	Status   int
	Findings []finding.Finding
	Late     string // output printed at the end
}

// Recording is a file that has been read and checked.
type Recording struct {
	Header
	Sources map[string]string // text by path
	Answers []Exchange
	End     *Epilogue // nil if the file was cut short

	steps [][]byte
}

// magic has a high bit and both line ends, so that a transfer as text spoils it.
const magic = "\x89OZREC\r\n"

// A record is one of these tags, a length, and that many bytes.
const (
	headerTag = iota + 1
	sourceTag
	answerTag
	stepsTag
	epilogueTag
)

// maxMemory bounds what a recording takes once read. The writer stops there
// too, so that whatever it writes can be read.
const maxMemory int64 = 2 << 30

// itemMemory is what a record, or an element of a list, counts for besides its bytes.
const itemMemory = 256
