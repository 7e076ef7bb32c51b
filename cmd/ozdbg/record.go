package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/oztools/oztools/internal/live"
	"github.com/oztools/oztools/runtime"
)

// recordFile is the file that --record names. It changes only at the first write, so a
// program that does not compile, or a search that finds nothing, costs no earlier recording.
type recordFile struct {
	file             *os.File
	regular          bool
	created, written bool
}

// reserveRecord finds a bad path before any work is done. It replaces nothing but a
// recording, since a program can insert a file of any name.
func reserveRecord(path, program string, otherOutputs ...string) (*recordFile, error) {
	existing, err := os.Stat(path)
	r := &recordFile{regular: err != nil || existing.Mode().IsRegular()}
	switch {
	case live.Absolute(path) == live.Absolute(program), err == nil && strings.HasSuffix(path, ".oz"):
		return nil, fmt.Errorf("--record would overwrite the program %s; name another file", path)
	case err == nil && r.regular && existing.Size() > 0 && !runtime.IsRecording(path):
		return nil, fmt.Errorf("--record would overwrite %s, which is not a recording; name another file", path)
	}
	_, err = os.Lstat(path)
	r.created = errors.Is(err, fs.ErrNotExist)
	if r.file, err = os.OpenFile(path, os.O_WRONLY|os.O_CREATE, 0o666); err != nil {
		return nil, fmt.Errorf("--record: %w", err)
	}
	if r.regular && slices.ContainsFunc(otherOutputs, r.isAt) {
		r.close()
		return nil, errors.New("--record needs a file of its own")
	}
	return r, nil
}

func (r *recordFile) isAt(path string) bool {
	own, err := r.file.Stat()
	other, otherErr := os.Stat(path)
	return err == nil && otherErr == nil && os.SameFile(own, other)
}

func (r *recordFile) Write(data []byte) (int, error) {
	if !r.written && r.regular {
		if err := r.file.Truncate(0); err != nil {
			return 0, err
		}
	}
	r.written = true
	return r.file.Write(data)
}

func (r *recordFile) close() {
	err := r.file.Close()
	if r.created && !r.written {
		err = errors.Join(err, os.Remove(r.file.Name()))
	}
	if err != nil {
		complain(fmt.Errorf("--record: %w", err), 0)
	}
}
