package workspace

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// maxEntries bounds the search of one folder, which may be a whole home directory.
const maxEntries = 500_000

// strays are the files that were asked for and are not the workspace's own, such as
// one imported from elsewhere. Each is read once, and so is the lack of one.
type strays struct {
	mu    sync.Mutex
	known map[string]stray
}

type stray struct {
	file *File
	err  error
}

func (s *strays) read(path string, encoding Encoding) (*File, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	found, ok := s.known[path]
	if !ok {
		found.file, found.err = readFile(path, nil, encoding)
		if s.known == nil {
			s.known = map[string]stray{}
		}
		s.known[path] = found
	}
	return found.file, found.err
}

// unchanged returns the strays that the disk still agrees with, and whether that is all of them.
func (s *strays) unchanged(encoding Encoding) (*strays, bool) {
	s.mu.Lock()
	known := maps.Clone(s.known)
	s.mu.Unlock()
	before := len(known)
	maps.DeleteFunc(known, func(path string, old stray) bool {
		f, _ := readFile(path, old.file, encoding)
		return f != old.file
	})
	return &strays{known: known}, len(known) == before
}

// Roots returns the workspace's folders. The caller must not change the slice.
func (s *Snapshot) Roots() []string { return s.roots }

// WithRoots returns the workspace that has the Oz files under the given folders. A root may
// also be a file, with any name. The error lists what could not be read; the rest is there.
func (s *Snapshot) WithRoots(roots []string) (*Snapshot, error) {
	n := s.next()
	n.roots, n.disk = nil, map[string]*File{}
	n.strays, _ = s.strays.unchanged(s.encoding)
	var problems []error
	for _, root := range roots {
		root = canonical(root)
		n.roots = append(n.roots, root)
		problems = append(problems, n.load(root, s.disk))
	}
	return n, errors.Join(problems...)
}

// Rescan returns the workspace as the disk now has it: s itself, if nothing has changed.
func (s *Snapshot) Rescan() *Snapshot {
	if n, _ := s.WithRoots(s.roots); !maps.Equal(n.disk, s.disk) {
		return n
	}
	return s.RescanStrays()
}

// RescanStrays is Rescan for just the files outside the workspace's folders, which no editor watches.
func (s *Snapshot) RescanStrays() *Snapshot {
	if _, same := s.strays.unchanged(s.encoding); same {
		return s
	}
	return s.Reread()
}

// Reread returns the workspace after files or folders were created, changed or deleted.
func (s *Snapshot) Reread(paths ...string) *Snapshot {
	n := s.next()
	n.disk = map[string]*File{}
	maps.Copy(n.disk, s.disk)
	n.strays, _ = s.strays.unchanged(s.encoding)
	folders := s.foldersWithFiles()
	for _, path := range paths {
		path = canonical(path)
		delete(n.strays.known, path)
		delete(n.disk, path)
		if folders[path] {
			maps.DeleteFunc(n.disk, func(known string, _ *File) bool { return within(known, path) })
		}
		if stat, err := os.Stat(path); err == nil && (stat.IsDir() || isSource(path)) && s.owns(path) {
			_ = n.load(path, nil) // what cannot be read is not there
		}
	}
	return n
}

func (s *Snapshot) foldersWithFiles() map[string]bool {
	folders := map[string]bool{}
	for path := range s.disk {
		for folder := filepath.Dir(path); !folders[folder]; folder = filepath.Dir(folder) {
			folders[folder] = true
		}
	}
	return folders
}

// owns reports whether the search of a root would come to path.
func (s *Snapshot) owns(path string) bool {
	return slices.ContainsFunc(s.roots, func(root string) bool {
		return within(path, root) && !slices.ContainsFunc(strings.Split(path[len(root):], string(filepath.Separator)), isSkipped)
	})
}

func within(path, folder string) bool {
	rest, ok := strings.CutPrefix(path, strings.TrimSuffix(folder, string(filepath.Separator)))
	return ok && (rest == "" || rest[0] == filepath.Separator)
}

func isSource(name string) bool { return strings.EqualFold(filepath.Ext(name), ".oz") }

func isSkipped(name string) bool { return strings.HasPrefix(name, ".") || name == "node_modules" }

// load adds a file, or the Oz files under a folder, keeping those of known that have not changed.
func (s *Snapshot) load(root string, known map[string]*File) error {
	add := func(path string) error {
		f, err := readFile(path, known[path], s.encoding)
		if err == nil {
			s.disk[path] = f
		}
		return err
	}
	if stat, err := os.Stat(root); err != nil || !stat.IsDir() {
		return add(root)
	}
	var problems []error
	entries := 0
	// The final separator makes the walk enter a root that is a symbolic link.
	start := strings.TrimSuffix(root, string(filepath.Separator)) + string(filepath.Separator)
	err := filepath.WalkDir(start, func(path string, entry fs.DirEntry, err error) error {
		switch entries++; {
		case entries > maxEntries:
			return &fs.PathError{Op: "search", Path: root, Err: errors.New("the folder holds too many files")}
		case err != nil:
			problems = append(problems, err)
		case path != start && isSkipped(entry.Name()):
			if entry.IsDir() {
				return fs.SkipDir
			}
		case !entry.IsDir() && isSource(path):
			problems = append(problems, add(path))
		}
		return nil
	})
	return errors.Join(append(problems, err)...)
}
