package export

import (
	"cmp"
	"io"
	"path/filepath"

	"github.com/google/pprof/profile"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/tracer"
)

// BlockProfile writes, for `go tool pprof`, how long threads were blocked at each
// line. Idle waits, for more work, are left out: they are how a healthy thread rests.
func BlockProfile(w io.Writer, trace *tracer.Reader) error {
	t, damage := tallyOf(trace)
	p := newProfile(t, &profile.ValueType{Type: "waits", Unit: "count"}, &profile.ValueType{Type: "delay", Unit: "nanoseconds"})
	return cmp.Or(p.write(w, &t.waits), damage)
}

// HeapProfile writes, for `go tool pprof`, how much each line allocated.
func HeapProfile(w io.Writer, trace *tracer.Reader) error {
	t, damage := tallyOf(trace)
	p := newProfile(t, &profile.ValueType{Type: "samples", Unit: "count"}, &profile.ValueType{Type: "alloc_space", Unit: "bytes"})
	return cmp.Or(p.write(w, &t.allocation), damage)
}

// lineProfile has stacks of two frames: a line, under the title of its threads.
type lineProfile struct {
	profile.Profile
	locations map[frame]*profile.Location
}

type frame struct {
	name string
	line line
}

func newProfile(t *tally, count, total *profile.ValueType) *lineProfile {
	p := &lineProfile{locations: map[frame]*profile.Location{}}
	p.SampleType, p.DurationNanos = []*profile.ValueType{count, total}, int64(t.end)
	p.PeriodType, p.Period = count, 1
	// This keeps pprof from looking for a binary to take names from.
	p.Mapping = []*profile.Mapping{{ID: 1, HasFunctions: true, HasFilenames: true, HasLineNumbers: true}}
	return p
}

func (p *lineProfile) write(w io.Writer, costs *table) error {
	for _, r := range costs.rows {
		// With the line in the name, `-top` lists lines and not whole procedures.
		name := line{filepath.Base(r.line.file), r.line.number}.String()
		if r.procedure != "" {
			name = r.procedure + " " + name
		}
		sample := &profile.Sample{
			Location: []*profile.Location{p.locate(frame{name, r.line}), p.locate(frame{name: "thread " + r.title})},
			Value:    []int64{r.count, r.total},
		}
		if r.wait != "" {
			sample.Label = map[string][]string{"wait": {string(r.wait)}}
		}
		p.Sample = append(p.Sample, sample)
	}
	return p.Write(w)
}

func (p *lineProfile) locate(f frame) *profile.Location {
	if p.locations[f] == nil {
		id := uint64(len(p.Location) + 1)
		function := &profile.Function{ID: id, Name: finding.Printable(f.name), Filename: finding.Printable(f.line.file)}
		p.locations[f] = &profile.Location{ID: id, Mapping: p.Mapping[0], Line: []profile.Line{{Function: function, Line: int64(f.line.number)}}}
		p.Function, p.Location = append(p.Function, function), append(p.Location, p.locations[f])
	}
	return p.locations[f]
}
