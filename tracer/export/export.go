// Package export turns a trace into a summary for people, or into the formats of other tools.
//
// Each function reads the whole trace and writes what it could read. Its error is
// for the output, or says that the trace proved damaged part of the way through.
package export

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"io"

	"github.com/oztools/oztools/tracer"
)

// JSONLines writes each event as one line of JSON.
func JSONLines(w io.Writer, trace *tracer.Reader) error {
	out := bufio.NewWriter(w)
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	for e := range trace.Events() {
		if err := encoder.Encode(&e); err != nil {
			return err
		}
	}
	_, err := trace.Outcome()
	return cmp.Or(out.Flush(), err)
}

// line is a source line, by which costs are added up.
type line struct {
	file   string
	number int
}

func lineOf(p tracer.Place) line { return line{p.File, p.Line} }

func (l line) String() string {
	if l.number == 0 {
		return "(library)"
	}
	return fmt.Sprintf("%s:%d", l.file, l.number)
}
