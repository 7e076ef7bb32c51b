package outside

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
)

// maxLinks is how many symbolic links one path may pass through, as on Linux.
const maxLinks = 40

// node is a file or directory as a sandbox sees it.
type node struct {
	mode fs.FileMode
	real fs.FileInfo // nil once the content is in memory
	path string
	data []byte
	file *os.File // the real one, from the first read
}

func (n *node) size() int64 {
	if n.real != nil {
		return n.real.Size()
	}
	return int64(len(n.data))
}

// lookUp finds what is at a resolved path, or nil, and does not follow a link there.
func (s *sandbox) lookUp(path string) (*node, error) {
	if n, ok := s.changed[path]; ok {
		return n, nil
	}
	if parent := s.changed[filepath.Dir(path)]; parent != nil && parent.real == nil {
		return nil, nil // a new directory hides whatever once had its name
	}
	info, err := os.Lstat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return &node{mode: info.Mode(), real: info, path: path}, nil
}

func (s *sandbox) put(path string, n *node) {
	if s.changed == nil {
		s.changed = map[string]*node{}
	}
	s.changed[path] = n
}

// resolve walks a path as the system would, so that every name for a file leads
// to one node. The node is nil if only the last element is missing.
func (s *sandbox) resolve(name string, followLast bool) (path string, n *node, err error) {
	if name == "" {
		return "", nil, syscall.ENOENT
	}
	root, rest := splitPath(s.workingDir(), name)
	path = root
	n, err = s.lookUp(path)
	for links := 0; err == nil && len(rest) > 0; {
		if n == nil {
			return "", nil, syscall.ENOENT
		} else if !n.mode.IsDir() {
			return "", nil, syscall.ENOTDIR
		}
		parent := path
		path, rest = filepath.Join(parent, rest[0]), rest[1:]
		n, err = s.lookUp(path)
		if n == nil || n.mode&fs.ModeSymlink == 0 || len(rest) == 0 && !followLast {
			continue
		}
		if links++; links > maxLinks {
			return "", nil, syscall.ELOOP
		}
		var target string
		if target, err = os.Readlink(path); err == nil {
			root, elements := splitPath(parent, target)
			path, rest = root, append(elements, rest...)
			n, err = s.lookUp(path)
		}
	}
	return path, n, err
}

// splitPath gives the root and the elements of name, as seen from dir.
func splitPath(dir, name string) (root string, elements []string) {
	const separator = string(filepath.Separator)
	if name = filepath.FromSlash(name); filepath.VolumeName(name) == "" {
		if strings.HasPrefix(name, separator) {
			name = filepath.VolumeName(dir) + name
		} else {
			name = dir + separator + name
		}
	}
	volume := filepath.VolumeName(name)
	return volume + separator, strings.FieldsFunc(name[len(volume):], func(r rune) bool { return r == filepath.Separator })
}

func (s *sandbox) atPath(r Request) (Answer, error) {
	meansLink := r.Op == Unlink || r.Op == RemoveDir || r.Op == MakeDir || r.Op == Open && r.Flags.exclusive()
	path, n, err := s.resolve(r.Name, !meansLink)
	switch {
	case err != nil:
		return Answer{}, err
	case r.Op == Open:
		return s.open(path, n, r)
	case r.Op == MakeDir && n != nil:
		return Answer{}, syscall.EEXIST
	case r.Op == MakeDir:
		s.put(path, &node{mode: fs.ModeDir})
		return Answer{}, nil
	case n == nil:
		return Answer{}, syscall.ENOENT
	case r.Op == Stat:
		return n.stat(), nil
	case r.Op == Unlink && n.mode.IsDir():
		return Answer{}, syscall.EISDIR
	case r.Op == Unlink:
		s.put(path, nil)
		return Answer{}, nil
	case !n.mode.IsDir():
		return Answer{}, syscall.ENOTDIR
	case r.Op == ChangeDir:
		s.dir = path
		return Answer{}, nil
	}
	names, err := s.list(path, n)
	switch {
	case err != nil || r.Op == ListDir:
		return texts(names...), err
	case len(names) > 0:
		return Answer{}, syscall.ENOTEMPTY
	}
	s.put(path, nil)
	return Answer{}, nil
}

func (n *node) stat() Answer {
	answer := Answer{Kind: kindOf(n.mode), Number: n.size(), Time: Time{Unix: sandboxTime}}
	if n.real != nil {
		answer.Time = timeOf(n.real.ModTime())
	}
	return answer
}

func (s *sandbox) list(dir string, n *node) ([]string, error) {
	present := map[string]bool{}
	if n.real != nil {
		entries, err := os.ReadDir(dir)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			present[entry.Name()] = true
		}
	}
	for path, child := range s.changed {
		if filepath.Dir(path) == dir {
			present[filepath.Base(path)] = child != nil
		}
	}
	maps.DeleteFunc(present, func(_ string, is bool) bool { return !is })
	return slices.Sorted(maps.Keys(present)), nil
}
