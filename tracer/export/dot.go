package export

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/tracer"
)

const onCycle = ", color=red, fontcolor=red, penwidth=2"

// WaitGraph writes, for Graphviz, who was waiting for whom when the run ended. A
// deadlock's cycle is bold and red.
func WaitGraph(w io.Writer, trace *tracer.Reader) error {
	outcome, damage := trace.Outcome()
	if outcome.Snapshot == nil {
		return cmp.Or(damage, errors.New("the trace was cut short before it recorded a wait graph"))
	}
	threads := outcome.Snapshot.Threads
	var out bytes.Buffer
	out.WriteString("digraph waits {\n  node [shape=box];\n")
	states := map[uint64]tracer.State{}
	for _, t := range threads {
		states[t.ID] = t.State
		name := t.Name
		if t.Count > 1 {
			name += fmt.Sprintf(" and %d like it", t.Count-1)
		}
		style := map[tracer.State]string{tracer.Deadlocked: onCycle, tracer.Stuck: ", color=darkorange", tracer.Idle: ", style=dashed"}[t.State]
		fmt.Fprintf(&out, "  t%d [label=%s%s];\n", t.ID, label(name, string(t.State)+" at "+lineOf(t.Place).String()), style)
	}
	for _, t := range threads {
		switch wait := t.Wait; {
		case wait == nil:
		case wait.Provider == nil:
			fmt.Fprintf(&out, "  w%d [label=%s, shape=plaintext];\n", t.ID, label(cmp.Or(wait.Name, string(wait.Kind))))
			fmt.Fprintf(&out, "  t%d -> w%[1]d [label=%s, style=dotted];\n", t.ID, label(string(wait.Kind)))
		default:
			provider, style := wait.Provider, ""
			if _, listed := states[provider.ID]; !listed {
				// Another entry of the snapshot stands for it.
				states[provider.ID] = ""
				fmt.Fprintf(&out, "  t%d [label=%s];\n", provider.ID, label(provider.Name))
			}
			if t.State == tracer.Deadlocked {
				style = onCycle
			}
			fmt.Fprintf(&out, "  t%d -> t%d [label=%s%s];\n", t.ID, provider.ID, label(wait.Name), style)
		}
	}
	out.WriteString("}\n")
	_, err := out.WriteTo(w)
	return cmp.Or(err, damage)
}

// label quotes lines of text for Graphviz.
func label(lines ...string) string {
	escaper := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	for i, text := range lines {
		lines[i] = escaper.Replace(finding.Printable(text))
	}
	return `"` + strings.Join(lines, `\n`) + `"`
}
