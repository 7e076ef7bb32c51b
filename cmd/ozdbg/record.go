package main

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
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

const (
	recordingExtension  = ".ozrec"
	maxCachedRecordings = 32
)

// cacheRecording keeps a recording for which the user has named no file.
func cacheRecording(program string, recording []byte) (path string, err error) {
	dir, err := live.CacheDir()
	if err != nil {
		return "", err
	}
	dir = filepath.Join(dir, "recordings")
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return "", err
	}
	evictRecordings(dir)
	sum := sha256.Sum256(recording)
	path = filepath.Join(dir, fmt.Sprintf("%.40s-%x%s", strings.TrimSuffix(filepath.Base(program), ".oz"), sum[:4], recordingExtension))
	return path, os.WriteFile(path, recording, 0o600)
}

// evictRecordings makes room for one more, as far as it can.
func evictRecordings(dir string) {
	entries, _ := os.ReadDir(dir)
	var kept []fs.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && filepath.Ext(info.Name()) == recordingExtension {
			kept = append(kept, info)
		}
	}
	slices.SortFunc(kept, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for _, old := range kept[min(len(kept), maxCachedRecordings-1):] {
		_ = os.Remove(filepath.Join(dir, old.Name()))
	}
}
