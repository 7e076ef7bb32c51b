package syntax

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
)

// Directive is an instruction to the scanner, such as `\insert 'a.oz'`.
type Directive struct {
	Span
	Name     string // without the backslash
	Argument string // the macro or the file name, if it takes one
	Inserted *File  // the file that an \insert found
}

// condition is an open \ifdef or \ifndef.
type condition struct {
	directive *Directive
	holds     bool // for the branch being read
	hidden    bool // an outer condition hides both branches
	inElse    bool
}

// skipping reports whether a conditional directive hides the text at the cursor.
func (c *cursor) skipping() bool {
	if len(c.conditions) == 0 {
		return false
	}
	top := c.conditions[len(c.conditions)-1]
	return top.hidden || !top.holds
}

func (s *scanner) directive() {
	start := s.pos
	s.pos = wordEnd(s.input, start+1)
	d := &Directive{Name: s.input[start+1 : s.pos]}
	switch d.Name {
	case "insert", "define", "undef", "ifdef", "ifndef":
		d.Argument = s.directiveArgument()
	case "switch", "line":
		for s.pos < len(s.input) && !strings.ContainsRune("\r\n%", rune(s.peek(0))) {
			s.pos++
		}
	case "else", "endif", "pushSwitches", "popSwitches", "localSwitches", "showSwitches":
	default:
		s.errorAt(start, s.pos, "unknown directive `\\"+d.Name+"`",
			"the usual ones are \\insert, \\define, \\ifdef and \\switch; \"not equal\" is written `\\=`")
		s.emit(tBad, start)
		return
	}
	d.Span = s.spanAt(start, s.pos)
	s.directives = append(s.directives, d)
	s.obey(d)
}

// directiveArgument scans a word or a quoted name on the same line.
func (s *scanner) directiveArgument() string {
	s.skipBlanks()
	stops, quote := " \t\r\n%", s.peek(0)
	quoted := quote == '\'' || quote == '"'
	if quoted {
		s.pos++
		stops = "\r\n" + string(rune(quote))
	}
	start := s.pos
	for s.pos < len(s.input) && strings.IndexByte(stops, s.peek(0)) < 0 {
		s.pos++
	}
	argument := s.input[start:s.pos]
	if quoted && s.peek(0) == quote {
		s.pos++
	} else if quoted {
		s.errorAt(start-1, start, "this name is never closed", "add the closing "+string(rune(quote)))
	}
	if argument == "" {
		s.errorAt(start, s.pos, "a name must follow this directive on the same line", "")
	}
	return argument
}

func (s *scanner) directiveError(d *Directive, message, hint string) *Error {
	return s.errorAt(int(d.Start), int(d.End), message, hint)
}

func (s *scanner) obey(d *Directive) {
	switch {
	case d.Name == "ifdef" || d.Name == "ifndef":
		holds := s.defines[d.Argument] == (d.Name == "ifdef")
		s.conditions = append(s.conditions, condition{directive: d, holds: holds, hidden: s.skipping()})
	case d.Name == "else" || d.Name == "endif":
		s.continueCondition(d)
	case s.skipping() || d.Argument == "":
	case d.Name == "define":
		s.defines[d.Argument] = true
	case d.Name == "undef":
		delete(s.defines, d.Argument)
	case d.Name == "insert":
		s.insert(d)
	}
}

func (s *scanner) continueCondition(d *Directive) {
	last := len(s.conditions) - 1
	switch {
	case last < 0:
		s.directiveError(d, "this `\\"+d.Name+"` belongs to no `\\ifdef`", "")
	case d.Name == "endif":
		s.conditions = s.conditions[:last]
	case s.conditions[last].inElse:
		s.conditions[last].holds = true
		s.directiveError(d, "this condition already has an `\\else`", "")
	default:
		s.conditions[last].inElse = true
		s.conditions[last].holds = !s.conditions[last].holds
	}
}

func (s *scanner) closeConditions() {
	open := s.conditions
	s.conditions = nil
	for _, c := range open {
		s.directiveError(c.directive, "this `\\"+c.directive.Name+"` has no `\\endif`", "").Incomplete = s.file == 0
	}
}

func (s *scanner) insert(d *Directive) {
	if len(s.files) > MaxInserts {
		s.directiveError(d, fmt.Sprintf("more than %d files are inserted", MaxInserts), "").Cause = TooLarge
		s.size = MaxSize + 1 // stops the scanning of every open file
		return
	}
	f, err := s.findInsert(d.Argument)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		s.directiveError(d, "cannot find the file '"+d.Argument+"' to insert",
			"it is looked for beside this file, beside the main file and in the working directory").Cause = BadInsert
	case err != nil:
		s.directiveError(d, "cannot insert '"+d.Argument+"': "+err.Error(), "").Cause = BadInsert
	case slices.ContainsFunc(s.inserting, func(open *File) bool { return samePath(open.Path, f.Path) }):
		s.directiveError(d, "'"+d.Argument+"' ends up inserting itself", "remove one `\\insert` of the cycle").Cause = BadInsert
	default:
		d.Inserted = f
		s.scanFile(f)
	}
}

// findInsert returns the first readable candidate, or else the most telling error.
func (s *scanner) findInsert(name string) (*File, error) {
	dirs := []string{filepath.Dir(s.files[s.file].Path), filepath.Dir(s.files[0].Path), "."}
	if filepath.IsAbs(name) {
		dirs = []string{""}
	}
	failure := fs.ErrNotExist
	for _, dir := range slices.Compact(dirs) {
		for _, suffix := range []string{"", ".oz"} {
			f, err := s.readFile(filepath.Join(dir, name+suffix))
			if err == nil {
				return f, nil
			}
			if errors.Is(failure, fs.ErrNotExist) {
				failure = err
			}
		}
	}
	return nil, failure
}

func samePath(a, b string) bool {
	if filepath.Base(a) != filepath.Base(b) {
		return false
	}
	absA, errA := filepath.Abs(a)
	absB, errB := filepath.Abs(b)
	return a == b || errA == nil && errB == nil && absA == absB
}
