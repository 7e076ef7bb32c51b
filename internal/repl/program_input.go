package repl

import (
	"io"
)

// programInput is the program's standard input: lines typed while an input runs.
type programInput struct {
	requests chan<- chan lineResult
	pending  string
}

func (in *programInput) Read(buffer []byte) (int, error) {
	if in.pending == "" {
		reply := make(chan lineResult)
		in.requests <- reply
		line := <-reply
		if line.err != nil {
			return 0, io.EOF
		}
		in.pending = line.text + "\n"
	}
	n := copy(buffer, in.pending)
	in.pending = in.pending[n:]
	return n, nil
}
