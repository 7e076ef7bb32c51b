package dap

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync"

	"github.com/google/go-dap"
)

const (
	maxMessageBytes   = 4 << 20
	maxHandshakeBytes = 64 << 10
)

// malformedError is input that is no request. The stream can be read on after it.
type malformedError string

func (e malformedError) Error() string { return string(e) }

// readMessage stands in for go-dap's reader, which puts no bound on a header and
// cannot go on after a bad one. A stranger gets no second chance: anything but
// Content-Length, such as the first line of an HTTP request, is an error at once.
func readMessage(in *bufio.Reader, stranger bool) ([]byte, error) {
	length, err := readHeader(in, stranger)
	switch {
	case err != nil:
		return nil, err
	case stranger && length > maxHandshakeBytes:
		return nil, malformedError("the message is too long for a handshake")
	case length > maxMessageBytes:
		if _, err := io.CopyN(io.Discard, in, length); err != nil {
			return nil, err
		}
		return nil, malformedError(fmt.Sprintf("a message may have at most %d bytes", maxMessageBytes))
	}
	content := make([]byte, length)
	_, err = io.ReadFull(in, content)
	return content, err
}

func readHeader(in *bufio.Reader, stranger bool) (int64, error) {
	const errNoLength = malformedError("a message must begin with a Content-Length header")
	for length := int64(-1); ; {
		line, err := in.ReadSlice('\n')
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return 0, err
		}
		// What comes before the name is the rest of a message whose length was wrong.
		before, digits, found := bytes.Cut(bytes.ToLower(line), []byte("content-length:"))
		switch blank := len(bytes.TrimSpace(line)) == 0; {
		case blank && length >= 0:
			return length, nil
		case stranger && (!found || len(before) > 0), blank:
			return 0, errNoLength
		case found:
			if length, err = strconv.ParseInt(string(bytes.TrimSpace(digits)), 10, 64); err != nil {
				length = -1
			}
		}
	}
}

// response and event take any body, so that custom messages need no types of their own.
type response struct {
	dap.Response
	Body any `json:"body,omitempty"`
}

type event struct {
	dap.Event
	Body any `json:"body,omitempty"`
}

// object is a body too small to deserve a type.
type object = map[string]any

// orEmpty keeps a list from being written as null.
func orEmpty[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}

// sender numbers and writes messages, one at a time.
type sender struct {
	mu   sync.Mutex
	out  *bufio.Writer
	seq  int
	lost func() // called when a write fails
}

func (s *sender) send(header *dap.ProtocolMessage, message dap.Message) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.seq++
	header.Seq = s.seq
	if dap.WriteProtocolMessage(s.out, message) != nil || s.out.Flush() != nil {
		s.lost()
	}
}

func (s *sender) event(name string, body any) {
	e := &event{Body: body}
	e.Type, e.Event.Event = "event", name
	s.send(&e.ProtocolMessage, e)
}

func (s *sender) respond(to *request, body any, err error) {
	r := &response{dap.Response{RequestSeq: to.Seq, Command: to.Command, Success: err == nil}, body}
	if r.Type = "response"; err != nil {
		r.Message = err.Error()
		detail := &dap.ErrorMessage{Id: 1, Format: r.Message, ShowUser: to.route.showsErrors}
		// Oz text is full of braces, which a format would take for its variables.
		if strings.Contains(r.Message, "{") {
			detail.Format, detail.Variables = "{_reason}", map[string]string{"_reason": r.Message}
		}
		r.Body = dap.ErrorResponseBody{Error: detail}
	}
	s.send(&r.ProtocolMessage, r)
}

// decode reads a request's arguments, which may be absent.
func decode(raw json.RawMessage, into any) error {
	if len(raw) == 0 {
		return nil
	}
	err := json.Unmarshal(raw, into)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if wrong.Field == "" {
			return errors.New("the arguments must be an object")
		}
		return fmt.Errorf("`%s` cannot be this %s", wrong.Field, wrong.Value)
	}
	return err
}
