package running

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/lsp/internal/workspace"
	"github.com/oztools/oztools/tracer"
)

// Hover returns who holds, and who waits for, the lock or variable named at an offset,
// as lines of plain text. Holders come first.
func (w *Watcher) Hover(s *workspace.Snapshot, f *workspace.File, offset int32) (lines []string) {
	const most = 12
	for path, r := range w.reportsOn(f) {
		if v, ok := variableAt(s.Unit(f), f, offset); ok {
			lines = append(lines, v.describe(r.threads, path)...)
		}
	}
	if len(lines) > most {
		lines = append(lines[:most-1], fmt.Sprintf("and %d more", len(lines)-most+1))
	}
	return lines
}

// variable is a name of the program, as it shows in one file.
type variable struct {
	*resolve.Symbol
	file  *workspace.File
	locks []syntax.Span // the `lock` statements that take it
}

func variableAt(u *workspace.Unit, f *workspace.File, offset int32) (variable, bool) {
	v := variable{file: f}
	var locks []*syntax.Lock
	for _, piece := range u.Tree.Pieces {
		syntax.Walk(piece, func(n syntax.Node) bool {
			switch n := n.(type) {
			case *syntax.Var:
				if n.File == f.Source && n.Start <= offset && offset <= n.End {
					v.Symbol = u.Info.Symbol(n)
				}
			case *syntax.Lock:
				locks = append(locks, n)
			}
			return true
		})
	}
	if v.Symbol == nil || v.Decl == nil {
		return v, false
	}
	for _, lock := range locks {
		if taken, ok := lock.Lock.(*syntax.Var); ok && u.Info.Symbol(taken) == v.Symbol {
			v.locks = append(v.locks, lock.Span)
		}
	}
	return v, true
}

// entities returns the identities that the name has in a run: one for each call of its
// procedure, at most. Other threads may know them by other names.
func (v variable) entities(threads []tracer.Thread, path string) map[uint64]bool {
	onLineOf := func(p finding.Place, span syntax.Span) bool {
		return p.File == path && span.File == v.file.Source &&
			span.File.LineOf(span.Start) <= p.Line && p.Line <= span.File.LineOf(span.End)
	}
	// Several names may be declared on a line, but a lock's place is that of its NewLock.
	declares := func(e tracer.Entity) bool {
		if e.Name == v.Name && onLineOf(e.Declared, v.Decl.Span) {
			return true
		}
		call, ok := v.Definition.(*syntax.Call)
		return ok && onLineOf(e.Declared, call.Span) && v.holds(call.Span, e.Declared)
	}
	ids := map[uint64]bool{}
	for _, t := range threads {
		for _, held := range t.Holds {
			inside := slices.ContainsFunc(v.locks, func(lock syntax.Span) bool { return onLineOf(t.Place, lock) })
			ids[held.ID] = ids[held.ID] || declares(held) || held.Name == v.Name && inside
		}
		if t.Wait != nil && t.Wait.ID != 0 {
			atUse := slices.ContainsFunc(v.Uses, func(use *syntax.Var) bool { return onLineOf(t.Place, use.Span) })
			ids[t.Wait.ID] = ids[t.Wait.ID] || declares(t.Wait.Entity) || t.Wait.Name == v.Name && atUse
		}
	}
	return ids
}

func (v variable) holds(span syntax.Span, p finding.Place) bool {
	offset, _ := v.file.Mapper.PlaceOffsets(p)
	return span.Start <= offset && offset < span.End
}

func (v variable) describe(threads []tracer.Thread, path string) []string {
	ids := v.entities(threads, path)
	var holders, waiters []string
	for _, t := range threads {
		who := t.Name
		if t.Count > 1 {
			who = fmt.Sprintf("%s and %d more", who, t.Count-1)
		}
		if t.Place.Line > 0 {
			who = fmt.Sprintf("%s, at %s:%d", who, filepath.Base(t.Place.File), t.Place.Line)
		}
		if slices.ContainsFunc(t.Holds, func(held tracer.Entity) bool { return ids[held.ID] }) {
			holders = append(holders, finding.Printable("held by "+who))
		}
		if t.Wait != nil && ids[t.Wait.ID] {
			waiters = append(waiters, finding.Printable("awaited by "+who+" ("+waiting(t)+")"))
		}
	}
	return append(holders, waiters...)
}
