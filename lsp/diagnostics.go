package lsp

import (
	"cmp"
	"reflect"
	"runtime"
	"slices"
	"sync/atomic"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/lsp/internal/feature"
	"github.com/oztools/oztools/lsp/internal/workspace"
)

// The sources of a diagnostic.
const (
	fromChecker = "ozls"
	fromRun     = "oz run"
)

const (
	// largeFile is the size in bytes from which a whole parse would delay a completion noticeably.
	largeFile = 16 << 10
	// headStart is how long the check of a large file waits for a completion to arrive.
	headStart = time.Millisecond
)

// publisher pushes the diagnostics that differ from what the client has. It does not
// wait for typing to pause: the edits that arrive during one pass share the next.
type publisher struct {
	*server
	sent map[uri.URI]publication
}

type publication struct {
	buffer      *workspace.File // nil for a file that is not open
	diagnostics []protocol.Diagnostic
}

func (s *server) publishDiagnostics() {
	p := &publisher{server: s, sent: map[uri.URI]publication{}}
	s.whenRaised(s.outdated, "diagnostics", p.pass)
	s.outdated.raise()
}

// pass goes through the edited buffers, the other buffers, and then, unless
// another edit is waiting, the rest of the workspace.
func (p *publisher) pass() {
	if p.rested != nil {
		defer p.rested()
	}
	snapshot := p.snapshot.Load()
	done := map[uri.URI]bool{}
	publish := func(f *workspace.File) {
		if !done[f.URI] {
			done[f.URI] = true
			p.survive("diagnostics of "+f.Path, func() { p.publish(snapshot, f) })
		}
	}
	for _, editedOnly := range []bool{true, false} {
		for _, f := range snapshot.Files() {
			if f.Open && (!editedOnly || p.sent[f.URI].buffer != f) {
				publish(f)
			}
		}
	}
	files := snapshot.CheckedFiles()
	p.checkAhead(snapshot, files)
	for _, f := range files {
		if p.isOvertaken(snapshot) {
			return
		}
		publish(f)
	}
	for u := range p.sent {
		if !done[u] {
			p.send(u, publication{})
		}
	}
}

func (p *publisher) isOvertaken(snapshot *workspace.Snapshot) bool {
	return p.outdated.isRaised() || p.snapshot.Load() != snapshot || p.lifetime.Err() != nil
}

// checkAhead has other cores check files from the last back, for the pass to find them done.
func (p *publisher) checkAhead(snapshot *workspace.Snapshot, files []*workspace.File) {
	const mostHelpers = 3
	var taken atomic.Int64
	for range min(runtime.GOMAXPROCS(0)-1, mostHelpers, len(files)-1) {
		p.background.Go(func() {
			for n := int(taken.Add(1)); n <= len(files) && !p.isOvertaken(snapshot); n = int(taken.Add(1)) {
				f := files[len(files)-n]
				p.survive("diagnostics of "+f.Path, func() { snapshot.Problems(f) })
			}
		})
	}
}

func (p *publisher) publish(snapshot *workspace.Snapshot, f *workspace.File) {
	var next publication
	if f.Open {
		next.buffer = f
	}
	isLarge := f.Open && len(f.Source.Text) > largeFile
	if isLarge && p.sent[f.URI].buffer != f {
		p.giveWay()
	}
	for _, problem := range snapshot.Problems(f) {
		next.diagnostics = append(next.diagnostics, diagnose(snapshot, f, problem.Finding, fromChecker)...)
	}
	for _, found := range p.runs.Findings(snapshot, f) {
		next.diagnostics = append(next.diagnostics, diagnose(snapshot, f, found, fromRun)...)
	}
	if last := p.sent[f.URI]; last.buffer != next.buffer || !reflect.DeepEqual(last.diagnostics, next.diagnostics) {
		p.send(f.URI, next)
	}
	if isLarge {
		feature.PrepareCompletion(snapshot, f)
	}
}

// giveWay lets a completion that was sent with an edit finish first. The checker takes
// two cores, and the user is waiting for the list and not for it.
func (p *publisher) giveWay() {
	time.Sleep(headStart)
	if !p.completing.TryLock() {
		p.completing.Lock()
		defer time.Sleep(headStart) // for the answer to be sent
	}
	p.completing.Unlock()
}

func (p *publisher) send(u uri.URI, next publication) {
	params := &protocol.PublishDiagnosticsParams{URI: u, Diagnostics: append([]protocol.Diagnostic{}, next.diagnostics...)}
	if next.buffer != nil {
		params.Version.Set(next.buffer.Version)
	}
	if p.sent[u] = next; next.buffer == nil && next.diagnostics == nil {
		delete(p.sent, u)
	}
	_ = p.conn.Notify(p.lifetime, protocol.MethodTextDocumentPublishDiagnostics, params) // a failed write ends the session
}

// diagnose returns a diagnostic for each distinct cause of a finding that is in a file.
func diagnose(snapshot *workspace.Snapshot, f *workspace.File, found finding.Finding, source string) (diagnostics []protocol.Diagnostic) {
	const mostCauses = 20
	for _, cause := range found.Places {
		if cause.File != f.Path || cause.Line == 0 || len(diagnostics) == mostCauses {
			continue
		}
		at := f.Mapper.PlaceRange(cause)
		if slices.ContainsFunc(diagnostics, func(d protocol.Diagnostic) bool { return d.Range == at }) {
			continue
		}
		d := protocol.Diagnostic{
			Range: at, Severity: severity(found.Severity), Code: protocol.String(found.Kind), Source: protocol.NewOptional(source),
			Message: protocol.String(message(found)), RelatedInformation: related(snapshot, found, cause),
		}
		if found.Kind == finding.Unused {
			d.Tags = protocol.NewDiagnosticTags(protocol.DiagnosticTagUnnecessary)
		}
		diagnostics = append(diagnostics, d)
	}
	return diagnostics
}

func message(found finding.Finding) string {
	if found.Hint == "" {
		return finding.PrintableLines(found.Message)
	}
	return finding.PrintableLines(found.Message + "\nhint: " + found.Hint)
}

// related lists a finding's places, but for the diagnostic's own if that adds nothing.
func related(snapshot *workspace.Snapshot, found finding.Finding, own finding.Place) (information []protocol.DiagnosticRelatedInformation) {
	for _, place := range slices.Concat(found.Places, found.Related) {
		if place.Line == 0 || place == own && place.Note == "" {
			continue
		}
		if f := snapshot.FileAt(place.File); f != nil {
			information = append(information, protocol.DiagnosticRelatedInformation{
				Location: protocol.Location{URI: f.URI, Range: f.Mapper.PlaceRange(place)},
				Message:  finding.Printable(cmp.Or(place.Note, "also here")),
			})
		}
	}
	return information
}

func severity(s finding.Severity) protocol.DiagnosticSeverity {
	switch s {
	case finding.Error:
		return protocol.DiagnosticSeverityError
	case finding.Warning:
		return protocol.DiagnosticSeverityWarning
	}
	return protocol.DiagnosticSeverityHint
}
