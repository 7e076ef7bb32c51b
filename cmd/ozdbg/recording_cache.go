package main

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/oztools/oztools/internal/live"
)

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
