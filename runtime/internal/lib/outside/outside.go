// Package outside is the one door between a running program and all that is
// not deterministic or has an effect beyond its machine: the clock, random
// numbers, the environment, files, standard input and processes.
//
// Requests and answers are plain data, so a [World] can record them, replay
// them, or make them up. [Host] is the real one.
package outside

// World answers the requests of one machine. It must be safe for concurrent use.
//
// Do may block only for Await, and for an Open, Read or Write of what is not a
// regular file. The library makes those requests without holding a worker.
type World interface {
	Do(Request) Answer
}

// Op says what a request asks for.
type Op string

// The operations. Each comment gives the fields of the request, then those of the answer.
const (
	Clock    Op = "clock"    // → Time
	Usage    Op = "usage"    // Name: "user" or "system" → Number: the process's CPU milliseconds
	Observe  Op = "observe"  // Name, Number: a measurement of the machine → Number: what the program sees of it
	Random   Op = "rand"     // → Number, from 0 to MaxRandom
	Seed     Op = "srand"    // Number
	Platform Op = "platform" // → Texts: the system and the architecture, as Go names them
	Uname    Op = "uname"    // → Texts: system name, host name, release, version and machine
	PID      Op = "getpid"   // → Number
	GetEnv   Op = "getenv"   // Name → Texts: the value, or nothing
	PutEnv   Op = "putenv"   // Name, Data

	GetDir    Op = "getcwd"  // → Texts: the working directory
	ChangeDir Op = "chdir"   // Name
	ListDir   Op = "opendir" // Name → Texts, sorted
	MakeDir   Op = "mkdir"   // Name, Mode
	RemoveDir Op = "rmdir"   // Name
	Stat      Op = "stat"    // Name → Kind, Number: the size, Time: of the last change
	Unlink    Op = "unlink"  // Name
	TempName  Op = "tmpnam"  // → Texts: an unused path

	Open  Op = "open"  // Name, Flags, Mode → Handle
	Read  Op = "read"  // Handle, Number: the most bytes → Data, empty at the end of the input
	Write Op = "write" // Handle, Data
	Seek  Op = "lseek" // Handle, Number: an offset, Whence → Number: the position
	Close Op = "close" // Handle

	Spawn Op = "system" // Name: a shell command → Handle
	Await Op = "wait"   // Handle → Data, written to the stream in Handle; at last no Data, and Number: the status

	Shutdown Op = "shutdown" // the run is over: close the files and end the processes
)

// The handles of the standard streams. Stdin is open from the start. The other
// two only label a child's output, since the library does all the printing.
const (
	Stdin = iota
	Stdout
	Stderr
)

// MaxRandom is the greatest answer to Random.
const MaxRandom = 1<<31 - 1

// Request is something that a program asks of the world. A path is as the
// program wrote it: the World keeps the working directory and the environment.
type Request struct {
	Op     Op     `json:"op"`
	Name   string `json:"name,omitzero"`
	Handle int    `json:"handle,omitzero"`
	Number int64  `json:"number,omitzero"`
	Data   []byte `json:"data,omitzero"`
	Flags  Flags  `json:"flags,omitzero"`
	Mode   uint32 `json:"mode,omitzero"`   // Unix permission bits
	Whence int    `json:"whence,omitzero"` // as for io.Seeker
}

// Answer is the world's reply.
type Answer struct {
	// Error, unless it is zero, says that the request failed.
	Error  Error    `json:"error,omitzero"`
	Handle int      `json:"handle,omitzero"`
	Number int64    `json:"number,omitzero"`
	Data   []byte   `json:"data,omitzero"`
	Texts  []string `json:"texts,omitzero"`
	Kind   Kind     `json:"kind,omitzero"`
	Time   Time     `json:"time,omitzero"`
}

// Failed reports whether the request failed.
func (a Answer) Failed() bool { return a.Error != Error{} }

// Error is a failure as C's errno and strerror describe it.
type Error struct {
	Errno int    `json:"errno"`
	Text  string `json:"text"`
}

// BadHandle is the error for a file that is not open, or not open for this use.
func BadHandle() Error { return Error{9, "Bad file descriptor"} }

// Invalid is the error for an argument that makes no sense.
func Invalid() Error { return Error{22, "Invalid argument"} }

// NotSeekable is the error for a Seek in a terminal or a pipe.
func NotSeekable() Error { return Error{29, "Illegal seek"} }

// Time is a moment, with the local time zone at that moment.
type Time struct {
	Unix   int64 `json:"unix"`            // seconds since 1970
	Offset int   `json:"offset,omitzero"` // seconds east of UTC
	Summer bool  `json:"summer,omitzero"` // daylight saving is in force
}

// Flags say how to open a file. With neither WriteOnly nor ReadWrite, it is only read.
type Flags uint8

// The flags, which mean what their POSIX namesakes do.
const (
	WriteOnly Flags = 1 << iota
	ReadWrite
	Append
	Create
	Exclusive
	Truncate
	Sync
)

// Kind is a type of file, by the name that OS.stat gives it.
type Kind string

// The kinds of file.
const (
	Regular     Kind = "reg"
	Directory   Kind = "dir"
	CharDevice  Kind = "chr"
	BlockDevice Kind = "blk"
	Pipe        Kind = "fifo"
	Unknown     Kind = "unknown"
)
