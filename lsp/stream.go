package lsp

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"strconv"
	"sync"
	"sync/atomic"

	"go.lsp.dev/jsonrpc2"

	"github.com/oztools/oztools/internal/syntax"
)

// maxMessage has room for the largest source file with every character escaped.
const maxMessage = 8 * syntax.MaxSize

// stream frames messages. Unlike the library's, it answers a malformed one and reads on.
type stream struct {
	in     *bufio.Reader
	log    *slog.Logger
	closed atomic.Bool

	writing sync.Mutex
	out     io.Writer
}

func newStream(in io.Reader, out io.Writer, log *slog.Logger) *stream {
	return &stream{in: bufio.NewReaderSize(in, 64<<10), out: out, log: log}
}

func (s *stream) Read(ctx context.Context) (jsonrpc2.Message, int64, error) {
	for !s.closed.Load() {
		length, err := s.readHeader()
		if err != nil {
			return nil, 0, err
		}
		var body bytes.Buffer // grows with what arrives, whatever the header claims
		if _, err := io.CopyN(&body, s.in, length); err != nil {
			return nil, 0, err
		}
		message, err := jsonrpc2.DecodeMessage(bytes.ToValidUTF8(body.Bytes(), []byte("\uFFFD")))
		if err == nil {
			return message, length, nil
		}
		s.log.Warn("malformed message", "reason", err)
		refusal := jsonrpc2.Errorf(jsonrpc2.ParseError, "malformed message: %v", err)
		if _, err := s.Write(ctx, jsonrpc2.NewResponse(jsonrpc2.ID{}, nil, refusal)); err != nil {
			return nil, 0, err
		}
	}
	return nil, 0, io.EOF
}

// readHeader skips to the end of the next header that gives a usable length. The field is
// looked for anywhere in a line, since the rest of a badly framed body may precede it.
func (s *stream) readHeader() (int64, error) {
	const field = "content-length:"
	length := int64(-1)
	var kept []byte // the end of a line that is longer than the buffer
	for {
		part, err := s.in.ReadSlice('\n')
		if errors.Is(err, bufio.ErrBufferFull) {
			kept = bytes.Clone(part[len(part)-64:])
			continue
		} else if err != nil {
			return 0, err
		}
		line := bytes.ToLower(bytes.TrimSpace(append(kept, part...)))
		kept = nil
		if len(line) == 0 && length >= 0 {
			return length, nil
		}
		if at := bytes.LastIndex(line, []byte(field)); at >= 0 {
			length, err = strconv.ParseInt(string(bytes.TrimSpace(line[at+len(field):])), 10, 64)
			if err != nil || length < 0 || length > maxMessage {
				s.log.Warn("message skipped: its Content-Length is not a number, or is too large")
				length = -1
			}
		}
	}
}

func (s *stream) Write(_ context.Context, message jsonrpc2.Message) (int64, error) {
	body, err := jsonrpc2.EncodeMessage(message)
	if err != nil {
		return 0, err
	}
	s.writing.Lock()
	defer s.writing.Unlock()
	n, err := fmt.Fprintf(s.out, "Content-Length: %d\r\n\r\n%s", len(body), body)
	return int64(n), err
}

// Close makes the next Read the last. The reader and the writer are the caller's to close.
func (s *stream) Close() error {
	s.closed.Store(true)
	return nil
}
