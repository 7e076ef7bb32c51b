// Package feature answers an editor's questions about Oz source: completion,
// hover, navigation, renaming and the like.
//
// It knows nothing of the protocol. Places are byte offsets and spans, and every
// function accepts any offset in any text, however broken.
package feature

import (
	"slices"

	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/lsp/internal/workspace"
)

// Document is a file of a snapshot, as one request sees it. It remembers what
// it has worked out, and so is not safe for concurrent use.
type Document struct {
	snapshot *workspace.Snapshot
	unit     *workspace.Unit
	file     *syntax.File

	gaps      []syntax.Gap // what an abridged unit may lack
	missedGap bool         // the answer needs what is in one

	values     map[any]value
	depth      int // of the evaluation in progress
	membersOf  map[memberKey]*memberList
	flows      map[*workspace.Unit]*flow
	commentsOf map[string][]syntax.Span
}

// Open returns the document for one of a snapshot's files.
func Open(snapshot *workspace.Snapshot, f *workspace.File) *Document {
	return open(snapshot, snapshot.Unit(f), f)
}

func open(snapshot *workspace.Snapshot, u *workspace.Unit, f *workspace.File) *Document {
	return &Document{
		snapshot: snapshot, unit: u, file: f.Source,
		values:     map[any]value{},
		membersOf:  map[memberKey]*memberList{},
		flows:      map[*workspace.Unit]*flow{},
		commentsOf: map[string][]syntax.Span{},
	}
}

func (d *Document) end() int32 { return int32(len(d.file.Text)) }

func (d *Document) clamp(offset int32) int32 { return min(max(offset, 0), d.end()) }

func (d *Document) span(start, end int32) syntax.Span {
	return syntax.Span{File: d.file, Start: start, End: end}
}

// holds reports whether a span is in the document, and not in another file of its unit.
func (d *Document) holds(s syntax.Span) bool { return s.File == d.file }

// tokens returns the document's tokens.
func (d *Document) tokens() []syntax.Token {
	if d.file != d.unit.Tree.File {
		return syntax.Tokens(d.file)
	}
	type rootTokens []syntax.Token
	return workspace.Derive(d.unit, func(u *workspace.Unit) rootTokens { return syntax.Tokens(u.Tree.File) })
}

// imported returns the unit behind an import, or nil.
func (d *Document) imported(n *syntax.Import) *workspace.Unit {
	if f := d.snapshot.Imported(n); f != nil {
		return d.snapshot.Unit(f)
	}
	return nil
}

// allUnits returns the workspace's units, with those of the document and of the
// origins, which may lie outside it.
func (d *Document) allUnits(origins ...origin) []*workspace.Unit {
	units := including(d.snapshot.Units(), d.unit)
	for _, o := range origins {
		units = including(units, o.unit)
	}
	return units
}

// unitsHolding returns the units that a file is part of.
func (d *Document) unitsHolding(source *syntax.File) []*workspace.Unit {
	if f := d.snapshot.FileAt(source.Path); f != nil {
		return including(d.snapshot.UnitsOf(f), d.unit)
	}
	return []*workspace.Unit{d.unit}
}

func including(units []*workspace.Unit, u *workspace.Unit) []*workspace.Unit {
	if slices.Contains(units, u) {
		return units
	}
	return append(units, u)
}
