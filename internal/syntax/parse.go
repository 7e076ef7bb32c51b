package syntax

import (
	"maps"
	"slices"
)

// Options configures [Parse].
type Options struct {
	// ReadFile reads an inserted file. If it is nil, [ReadFile] does.
	ReadFile func(path string) (*File, error)
	// Defines holds the macros of \define. Parse updates it if it is not nil,
	// unless the text is incomplete and so will be parsed again.
	Defines map[string]bool
	// Whole says that no more input will follow, so that no error is Incomplete.
	// Text that plainly lacks a closer is then parsed once and not twice.
	Whole bool
}

// Parse parses a file, and always returns a tree.
//
// Correct text is read once, by the grammar alone. Only when that fails does
// layout get a say: the text is read again with its quotes and brackets
// repaired, so that the errors name the causes and the tree keeps its shape.
func Parse(f *File, opts Options) *Unit {
	u, _ := parse(f, opts, nil)
	return u
}

// parse also reports whether it is certain that the gaps made no difference to the rest.
func parse(f *File, opts Options, gaps []Gap) (u *Unit, certain bool) {
	s, certain := scan(f, opts, false, gaps), true
	var p *parser
	if !opts.Whole || len(s.errors) == 0 && mayBalance(s.tokens) {
		p = parseTokens(s.source)
	}
	var errs []*Error
	if p == nil || len(s.errors) > 0 || len(p.errors) > 0 {
		incomplete := !opts.Whole && endsEarly(s, p)
		if s.quoteSpansLines {
			s = scan(f, opts, true, gaps)
		}
		r := repair(s.source)
		p, certain = parseTokens(source{files: s.files, tokens: r.out}), !r.enteredGap
		errs = tidyErrors(slices.Concat(s.errors, mergeErrors(p, r.errors)), s.files)
		for _, e := range errs {
			e.Incomplete = incomplete
		}
	}
	u = &Unit{File: f, Pieces: p.pieces, Comments: s.comments, Directives: s.directives, Errors: errs}
	for _, inserted := range s.files[1:] {
		if !slices.Contains(u.Inserted, inserted) {
			u.Inserted = append(u.Inserted, inserted)
		}
	}
	if opts.Defines != nil && !u.Incomplete() {
		clear(opts.Defines)
		maps.Copy(opts.Defines, s.defines)
	}
	return u, certain
}

func scan(f *File, opts Options, distrustQuotes bool, gaps []Gap) *scanner {
	s := &scanner{readFile: opts.ReadFile, defines: map[string]bool{}, distrustQuotes: distrustQuotes, gaps: gaps}
	if s.readFile == nil {
		s.readFile = ReadFile
	}
	maps.Copy(s.defines, opts.Defines)
	s.scanUnit(f)
	return s
}

// mayBalance is false only of tokens that cannot parse: they open more than they close, or less.
func mayBalance(tokens []token) bool {
	depth := 0
	for _, t := range tokens {
		depth += int(nestings[t.kind])
	}
	return depth == 0 || isFunctorSection(tokens[0].kind)
}

// endsEarly reports whether the only fault of the text is that it stops too soon.
func endsEarly(s *scanner, p *parser) bool {
	stop := len(s.tokens) - 1
	if len(s.errors) > 0 {
		first := s.errors[0]
		if !first.Incomplete {
			return false
		}
		stop = slices.IndexFunc(s.tokens, func(t token) bool {
			return t.kind == tEOF || t.file == 0 && t.start >= first.Start
		})
	}
	return len(p.errors) == 0 || p.errors[0].token >= stop && p.errors[0].Cause != TooLarge
}

// placedError is an error with the index of the token at which it was found.
type placedError struct {
	*Error
	token int
}

// mergeErrors joins the errors of repair and of parsing the repaired tokens.
// A closer that closes nothing is dropped after an error in the same piece,
// which has usually cost it its opener.
func mergeErrors(p *parser, imbalances []placedError) []*Error {
	if n := len(p.errors); n > 0 && p.errors[n-1].Cause == TooLarge {
		return []*Error{p.errors[n-1].Error}
	}
	var errs []*Error
	for _, e := range imbalances {
		start := e.token
		for e.Cause == Unopened && start > 0 && p.tokens[start-1].kind != tDeclare {
			start--
		}
		follows := func(earlier placedError) bool { return start <= earlier.token && earlier.token < e.token }
		if !slices.ContainsFunc(p.errors, follows) {
			errs = append(errs, e.Error)
		}
	}
	for _, e := range p.errors {
		errs = append(errs, e.Error)
	}
	return errs
}
