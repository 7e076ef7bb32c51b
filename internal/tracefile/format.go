// Package tracefile writes and reads the raw events of a run. docs/formats.md specifies the format.
package tracefile

import (
	"bytes"
	"errors"
	"hash/crc32"
	"strings"
	"time"
)

// Version is the version of the format that this package writes, and the newest that it reads.
const Version = 1

// magic is changed by any transfer that takes the file for text.
const magic = "\x89OZTRACE\r\n"

// The reasons why a file cannot be read.
var (
	ErrForeign = errors.New("not an Oz trace file")
	ErrNewer   = errors.New("the trace is from a newer version of ozdbg")
	ErrDamaged = errors.New("the trace is damaged")
)

// The types of record.
const (
	headerRecord  = 'H'
	siteRecord    = 'S'
	eventsRecord  = 'E'
	barrierRecord = 'B'
	stateRecord   = 'T'
	endRecord     = 'Z'
)

const (
	// A record starts with its type, the length of its payload, the payload's
	// checksum, and a checksum of those three, so that a damaged length does not pass for a cut.
	frameBytes = 1 + 4 + 4 + 4

	maxPayload = 16 << 20
	// maxItems bounds the values in a JSON payload, each of which can decode to a large struct.
	maxItems   = 400_000
	maxWorkers = 1 << 16
	maxName    = 200
	maxLine    = 1000
)

func checksum(data []byte) uint32 { return crc32.ChecksumIEEE(data) }

func fits(payload []byte) bool {
	return len(payload) <= maxPayload && bytes.Count(payload, []byte{','}) <= maxItems
}

// Header describes a run.
type Header struct {
	// Workers is also the number of the worker that stands for what was done from outside.
	Workers int `json:"workers"`
	// SiteBits is how many low bits of a lock's or port's identity are the site that made it.
	SiteBits int `json:"siteBits"`

	// In a trace that joins a run midway, events before Since may be missing, and
	// Entries gives the first site of the threads whose creation is.
	Since   time.Duration     `json:"since,omitempty"`
	Entries map[uint64]uint32 `json:"entries,omitempty"`
}

// Position is where a phrase starts.
type Position struct {
	File   string `json:"file,omitempty"`
	Line   int    `json:"line,omitempty"`
	Column int    `json:"column,omitempty"`
}

// Site is a phrase of the program. One with the ID 0 only supplies the source of a place in a state.
type Site struct {
	ID uint32 `json:"id,omitempty"`
	Position
	EndLine   int    `json:"endLine,omitempty"`
	EndColumn int    `json:"endColumn,omitempty"`
	Source    string `json:"source,omitempty"`
	Procedure string `json:"procedure,omitempty"`
	// Title names a thread that starts here, and TopLevel says that it is a piece.
	Title    string `json:"title,omitempty"`
	TopLevel bool   `json:"topLevel,omitempty"`
	// Subject is what the phrase calls the variable, port, lock or coordinator that it uses.
	Subject string `json:"subject,omitempty"`
	// Mutex names the mutex that it releases and acquires, where that is not its subject.
	Mutex string `json:"mutex,omitempty"`
}

// clip bounds the texts, which are repeated in many events and reports.
func (s *Site) clip() {
	s.File, s.Source, s.Mutex = clipped(s.File, maxLine), clipped(s.Source, maxLine), clipped(s.Mutex, maxName)
	s.Procedure, s.Title, s.Subject = clipped(s.Procedure, maxName), clipped(s.Title, maxName), clipped(s.Subject, maxName)
}

func clipped(text string, limit int) string {
	if len(text) <= limit {
		return text
	}
	const mark = "..."
	return strings.ToValidUTF8(text[:limit-len(mark)], "") + mark
}
