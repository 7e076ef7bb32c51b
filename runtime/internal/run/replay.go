package run

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/runtime/internal/inspect"
	"github.com/oztools/oztools/runtime/internal/recording"
	"github.com/oztools/oztools/runtime/internal/replay"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// Replay compiles the program in a recording, and returns a run that will repeat it.
// With absolute set, its files go by their full paths, as an editor needs.
func Replay(path string, options Options, absolute bool) (*Run, *Script, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, readError(path, err)
	}
	defer func() { _ = file.Close() }() // it was only read
	rec, err := recording.Read(file)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	if absolute {
		makeAbsolute(rec)
	}
	loader := newLoader(rec)
	script, err := loader.CompileFile(rec.Program)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: the recorded program cannot be run: %w", path, err)
	}
	options.Args, options.MaxHeap, options.Schedule, options.Record, options.replayed = rec.Args, rec.MaxHeap, nil, nil, rec
	return New(loader, options), script, nil
}

func within(dir, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(dir, path)
}

func makeAbsolute(rec *recording.Recording) {
	if rec.Program = within(rec.Dir, rec.Program); rec.End == nil {
		return
	}
	for _, f := range rec.End.Findings {
		for _, places := range [][]finding.Place{f.Places, f.Related} {
			for i, place := range places {
				if place.File != "" {
					places[i].File = within(rec.Dir, place.File)
				}
			}
		}
	}
}

func (r *Run) startReplay(settings *vm.Options) {
	program := r.compiler.Program
	r.replay = replay.NewPlayer(r.options.replayed, func(t *vm.Thread, site uint32) string {
		name := inspect.ThreadName(program, t)
		if place := inspect.PlaceOf(program, site); place.Line > 0 {
			return fmt.Sprintf("%s at %s:%d", name, place.File, place.Line)
		}
		return name
	}, func() { r.machine.End() })
	settings.Sequencer, settings.Virtual, settings.Simulated, r.env.Outside = r.replay, true, true, r.replay
}

// Replaying reports whether the run repeats a recording.
func (r *Run) Replaying() bool { return r.replay != nil }

// replayIsOver reports whether a replay has done all that was recorded, while threads could go on.
func (r *Run) replayIsOver() bool { return r.replay != nil && r.replay.Cut() && r.replay.Over() }

// alike allows for what the gates leave open, such as which of several threads is named first.
func alike(a, b finding.Finding) bool {
	if a.Kind != b.Kind || len(a.Places) == 0 || len(b.Places) == 0 {
		return a.Kind == b.Kind && len(a.Places) == len(b.Places)
	}
	return slices.ContainsFunc(a.Places, func(p finding.Place) bool {
		return p.File == b.Places[0].File && p.Line == b.Places[0].Line && p.Column == b.Places[0].Column
	})
}

// unmet returns the recorded findings that the replay has not come to yet. The console's mutex is held.
func (r *Run) unmet() []finding.Finding {
	if r.options.replayed.End == nil {
		return nil
	}
	rest := slices.Clone(r.options.replayed.End.Findings)
	for _, f := range r.findings {
		if i := slices.IndexFunc(rest, func(recorded finding.Finding) bool { return alike(recorded, f) }); i >= 0 {
			rest = slices.Delete(rest, i, i+1)
		}
	}
	return rest
}

// asRecorded gives a finding the words that it had in the recorded run.
func (r *Run) asRecorded(f finding.Finding) finding.Finding {
	unmet := r.unmet()
	if i := slices.IndexFunc(unmet, func(recorded finding.Finding) bool { return alike(recorded, f) }); i >= 0 {
		return unmet[i]
	}
	return f
}

// concludeReplay checks the end of a replay against its recording. What no replay
// can come to by itself, such as a time-out, is then told as it was recorded.
func (r *Run) concludeReplay(world *vm.World, ending vm.Ending) {
	end, late := r.options.replayed.End, r.lateOutput(world)
	if !ending.Exited && ending.Limit == nil {
		r.replay.CameToRest()
	}
	if r.replay.Departure() != nil {
		return
	}
	if end != nil {
		if !end.Cut && late != end.Late {
			r.replay.Depart("the browsed values end up other than was recorded")
			return
		}
		late = end.Late
	}
	_, _ = r.console.Write([]byte(late)) // the console reports its own failure
	if end == nil || !end.Cut {
		r.conclude(world, ending, nil)
	}
	r.console.after(func() {
		for _, f := range r.unmet() {
			if !end.Cut && f.Severity == finding.Error {
				r.replay.Depart("the recorded run found what this one does not: " + f.Message)
				return
			}
			r.announce(f)
		}
		if end == nil {
			r.announce(finding.Finding{
				Kind: finding.Limit, Severity: finding.Warning, Message: "the recording ends here: the recorded run was killed, or the file was cut short",
			})
		}
	})
}

// replayed returns the outcome of a replay that has reached the end of its recording.
func (r *Run) replayed(result Result) (Result, error) {
	if departure := r.replay.Departure(); departure != nil {
		return result, departure
	}
	if end := r.options.replayed.End; end != nil {
		result = Result{end.Status, end.Findings}
	}
	return result, nil
}
