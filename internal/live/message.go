// Package live lets tools find this user's running Oz programs and talk to them,
// and keeps what the last run of each file found.
//
// A run listens on a Unix socket named after its process, in a directory that only
// its user can enter. Each line on a connection is one JSON message. Replies carry
// the number of their request, and come in any order.
package live

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

const (
	// version changes when an older reader would misread a message, an entry or the cache.
	version = 1

	maxRequest = 16 << 20
	maxReply   = 64 << 20
)

var errTooLarge = errors.New("the message is too large")

type request struct {
	Version int             `json:"version"`
	ID      uint64          `json:"id"`
	Method  string          `json:"method,omitempty"`
	Params  json.RawMessage `json:"params,omitempty"`
	// Cancel says that the caller no longer waits for the request with this ID.
	Cancel bool `json:"cancel,omitempty"`
}

type response struct {
	Version int    `json:"version"`
	ID      uint64 `json:"id"`
	Error   string `json:"error,omitempty"`
	Document
}

func encodeLine(message any, limit int) ([]byte, error) {
	line, err := json.Marshal(message)
	if err == nil && len(line) >= limit {
		return nil, errTooLarge
	}
	return append(line, '\n'), err
}

func newLineReader(r io.Reader, limit int) *bufio.Scanner {
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, limit)
	return lines
}

func versionError(theirs int) error {
	return fmt.Errorf("the two ends speak versions %d and %d of the protocol; use the same release of Oz Tools for both", version, theirs)
}
