package live

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/oztools/oztools/internal/finding"
)

// The cache holds one record for each file that had findings, so at most 64 MB.
const (
	maxRecords    = 256
	maxRecordSize = 256 << 10
)

// LastRun is what the last run that used a file found in it.
type LastRun struct {
	Info Info `json:"info"`
	// Findings have a cause or a related place in the file, and absolute paths.
	Findings []finding.Finding `json:"findings"`
}

type record struct {
	Version int    `json:"version"`
	Hash    string `json:"hash"`
	Document
}

// CacheDir returns the directory for what is kept between runs. It may not exist.
func CacheDir() (string, error) {
	if dir := os.Getenv(CacheDirVariable); dir != "" {
		return dir, nil
	}
	dir, err := os.UserCacheDir()
	return filepath.Join(dir, "oztools"), err
}

// FindingsDir returns the directory that changes when a run's findings are saved.
func FindingsDir() (string, error) {
	dir, err := CacheDir()
	return filepath.Join(dir, "findings"), err
}

// recordPath is the same for every way to a file, since a shell and an editor may differ over links.
func recordPath(dir, source string) string {
	if target, err := filepath.EvalSymlinks(source); err == nil {
		source = target
	}
	name := sha256.Sum256([]byte(source))
	return filepath.Join(dir, hex.EncodeToString(name[:16])+".json")
}

// LastFindings reports what the last run that used a file found in it, if it found
// anything and the file had exactly this content. Places in the file have source's path.
func LastFindings(source Source) (last LastRun, found bool) {
	dir, err := FindingsDir()
	if err != nil || checkPrivate(dir) != nil {
		return LastRun{}, false
	}
	var r record
	path := recordPath(dir, source.Path)
	if readJSON(path, &r) != nil || r.Version != version || r.Hash != source.Hash || r.decode(&last) != nil {
		return LastRun{}, false
	}
	for _, f := range last.Findings {
		for _, places := range [][]finding.Place{f.Places, f.Related} {
			for i, p := range places {
				if p.File != source.Path && recordPath(dir, p.File) == path {
					places[i].File = source.Path
				}
			}
		}
	}
	return last, true
}

// SaveFindings replaces what is known of each of a run's sources. A clean run writes nothing.
func SaveFindings(info Info, findings []finding.Finding) error {
	dir, err := FindingsDir()
	if err != nil {
		return err
	}
	byFile, saved := groupByFile(findings), false
	for _, source := range info.Sources {
		path := recordPath(dir, source.Path)
		if own := byFile[source.Path]; len(own) > 0 {
			err, saved = errors.Join(err, saveRecord(path, source.Hash, LastRun{info, own})), true
		} else if problem := os.Remove(path); !errors.Is(problem, fs.ErrNotExist) {
			err = errors.Join(err, problem)
		}
	}
	if saved && err == nil {
		evict(dir)
	}
	return err
}

func groupByFile(findings []finding.Finding) map[string][]finding.Finding {
	byFile := map[string][]finding.Finding{}
	for _, f := range findings {
		files := map[string]bool{}
		for _, p := range slices.Concat(f.Places, f.Related) {
			files[Absolute(p.File)] = true
		}
		for file := range files {
			byFile[file] = append(byFile[file], f)
		}
	}
	return byFile
}

// saveRecord keeps the earliest findings that fit.
func saveRecord(path, hash string, last LastRun) error {
	dir := filepath.Dir(path)
	if err := os.MkdirAll(filepath.Dir(dir), 0o700); err != nil {
		return err
	}
	if err := makePrivate(dir); err != nil {
		return err
	}
	last.Info.Args = nil // they may hold secrets, which should not outlive the run
	for ; len(last.Findings) > 0; last.Findings = last.Findings[:len(last.Findings)/2] {
		document, err := Encode(last)
		if err != nil {
			return err
		}
		r := record{version, hash, *document}
		if _, err := encodeLine(r, maxRecordSize); err == nil {
			return writeJSON(path, r)
		}
	}
	_ = os.Remove(path) // an earlier run's findings must not pass for this one's
	return errTooLarge
}

// evict removes the oldest records beyond the bound.
func evict(dir string) {
	files, _ := os.ReadDir(dir)
	if len(files) <= maxRecords {
		return
	}
	written := map[string]time.Time{}
	for _, file := range files {
		if info, err := file.Info(); err == nil {
			written[file.Name()] = info.ModTime()
		}
	}
	slices.SortFunc(files, func(a, b os.DirEntry) int { return written[b.Name()].Compare(written[a.Name()]) })
	for _, file := range files[maxRecords:] {
		_ = os.Remove(filepath.Join(dir, file.Name()))
	}
}
