package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/hazard"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/inspect"
	"github.com/oztools/oztools/runtime/internal/store"
)

func nodeAt(program *code.Program, site uint32) syntax.Node {
	proto, offset := program.Locate(site)
	if proto == nil {
		return nil
	}
	return proto.Sites[offset].Node
}

// addActor adds a thread's place to a finding, with the calls that led there.
func addActor(f *finding.Finding, program *code.Program, actor hazard.Actor, doing string) (name string) {
	name = inspect.NameOf(program, actor.Thread, actor.Entry)
	place := inspect.PlaceOf(program, actor.Stack[0])
	place.Note = name + " " + doing
	f.Places = append(f.Places, place)
	for _, site := range slices.Compact(actor.Stack[1:]) {
		if proto, offset := program.Locate(site); proto != nil {
			f.Related = append(f.Related, finding.At(proto.Span(offset), name+" called from here"+within(proto)))
		}
	}
	return name
}

// Race explains two accesses that have no order.
func Race(s *store.Store, program *code.Program, race hazard.Race) finding.Finding {
	f := finding.Finding{
		Kind: finding.Race, Severity: finding.Warning,
		Hint: "use one lock for both, or have one thread wait for a variable that the other binds afterwards",
	}
	verbs := [...]string{code.Reads: "reads", code.Writes: "writes", code.Exchanges: "exchanges"}
	var names, holders [2]string
	for i, access := range []hazard.Access{race.Earlier, race.Later} {
		holders[i] = holderName(nodeAt(program, access.Stack[0]))
		names[i] = addActor(&f, program, access.Actor, verbs[access.Kind]+" "+locationName(s, race, holders[i]))
	}
	f.Message = fmt.Sprintf("%s and %s use %s with no order between them", names[0], names[1], locationName(s, race, holders[1]))
	if made := inspect.PlaceOf(program, store.IDOf(race.Entity).Site()); made.Line > 0 {
		made.Note = "the " + store.TypeOf(race.Entity).String() + " was made here"
		f.Related = append(f.Related, made)
	}
	return f
}

// holderName returns what an access calls the cell or the container, or "".
func holderName(n syntax.Node) string {
	switch n := n.(type) {
	case *syntax.Unary:
		return containerName(n.X)
	case *syntax.Binary:
		if place, ok := n.X.(*syntax.Binary); ok && place.Op == "." && n.Op == ":=" {
			return inspect.Quote(place.X)
		}
		return containerName(n.X)
	case *syntax.Call:
		if len(n.Args) > 0 {
			return inspect.Quote(n.Args[0])
		}
	}
	return ""
}

// containerName drops the key from a target such as `A#I`.
func containerName(target syntax.Node) string {
	if pair, ok := syntax.Unparen(target).(*syntax.Pair); ok {
		target = pair.Items[0]
	}
	return inspect.Quote(target)
}

func locationName(s *store.Store, race hazard.Race, holder string) string {
	if holder == "" {
		holder = withArticle(store.TypeOf(race.Entity).String())
	}
	switch {
	case race.Entity.Is(heap.KindCell) || race.Key == hazard.Whole:
		return holder
	case race.Entity.Is(heap.KindInstance):
		return "the attribute " + s.Print(race.Key, store.Brief) + " of " + s.Print(race.Entity, store.Brief)
	}
	return holder + "." + s.Print(race.Key, store.Brief)
}

// Inversion explains locks that are taken in opposite orders.
func Inversion(program *code.Program, cycle []hazard.Nesting) finding.Finding {
	f := finding.Finding{Kind: finding.LockOrder, Severity: finding.Warning, Hint: "take the locks in the same order everywhere"}
	var names []string
	for _, n := range slices.Backward(cycle) {
		outer := lockName(program, n.OuterSite)
		name := addActor(&f, program, n.Actor, "takes "+lockName(program, n.Stack[0])+" while it holds "+outer)
		taken := inspect.PlaceOf(program, n.OuterSite)
		taken.Note = name + " took " + outer + " here"
		names, f.Related = append(names, name), append(f.Related, taken)
	}
	f.Message = fmt.Sprintf("%s and %s take two locks in opposite orders, so they could deadlock", names[0], names[1])
	if len(cycle) > 2 {
		f.Message = fmt.Sprintf("%s, %s and %d more take locks in a circle, so they could deadlock", names[0], names[1], len(cycle)-2)
	}
	return f
}

func lockName(program *code.Program, site uint32) string {
	if statement, ok := nodeAt(program, site).(*syntax.Lock); ok && statement.Lock != nil {
		return inspect.Quote(statement.Lock)
	}
	if call, ok := nodeAt(program, site).(*syntax.Call); ok {
		return inspect.MutexTakenBy(call)
	}
	if proto, _ := program.Locate(site); proto != nil && proto.Role == code.Method {
		if class, _, named := strings.Cut(proto.Name, ","); named {
			return "the lock of " + withArticle(class)
		}
	}
	return "an object's lock"
}
