package inspect

import (
	"cmp"
	"slices"
	"strings"

	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/internal/tracefile"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
	"github.com/oztools/oztools/tracer"
)

const maxAllocatingLines = 20

// DescribeSite returns all that a trace needs to know about a site.
func DescribeSite(program *code.Program, id uint32) tracefile.Site {
	site := tracefile.SiteAt(PlaceNear(program, id))
	proto, offset := program.Locate(id)
	if proto == nil {
		return site
	}
	if offset == 0 {
		site.Title, site.TopLevel = proto.ThreadTitle(), proto.Role == code.TopLevel
	}
	if !proto.Library {
		site.Procedure, site.Subject = cmp.Or(proto.Name, proto.Title), subjectOf(proto.Sites[offset].Node)
		if call, ok := proto.Sites[offset].Node.(*syntax.Call); ok && moduleCalled(call) == store.Condition.Module() {
			site.Mutex = MutexTakenBy(call)
		}
	}
	return site
}

// PlaceNear is PlaceOf, but gives an instruction that the compiler added the place of the last that it did not.
func PlaceNear(program *code.Program, site uint32) tracer.Place {
	if proto, offset := program.Locate(site); proto != nil {
		for ; offset > 0 && proto.Sites[offset].Node == nil; offset-- {
			site--
		}
	}
	return PlaceOf(program, site)
}

// subjectOf names what a phrase locks, sends to or waits for, where its text alone says that.
func subjectOf(phrase syntax.Node) string {
	switch n := phrase.(type) {
	case *syntax.Lock:
		if n.Lock == nil {
			return "the lock of self"
		}
		return Quote(n.Lock)
	case *syntax.Call:
		name := n.Proc.Where().Text()
		if len(n.Args) > 0 && (name == "Send" || name == "ForAll" || strings.HasPrefix(name, "Port.send") || coordinates(n)) {
			return Quote(n.Args[0])
		}
	}
	if awaited := awaitedPhrase(phrase); awaited != nil {
		return Quote(awaited)
	}
	return ""
}

// allocatingLines returns the lines that have taken the most regions.
func allocatingLines(world *vm.World) []tracer.Allocation {
	var lines []tracer.Allocation
	index := map[tracefile.Position]int{}
	for site, bytes := range world.RegionsBySite() {
		place := PlaceNear(world.Machine.Program, site)
		if place.Line == 0 {
			continue
		}
		line := tracefile.Position{File: place.File, Line: place.Line}
		if _, known := index[line]; !known {
			index[line] = len(lines)
			lines = append(lines, tracer.Allocation{Place: tracer.Place{File: place.File, Line: place.Line, Source: place.Source}})
		}
		lines[index[line]].Bytes += bytes
	}
	slices.SortFunc(lines, func(a, b tracer.Allocation) int {
		return cmp.Or(cmp.Compare(b.Bytes, a.Bytes), cmp.Compare(a.Place.File, b.Place.File), a.Place.Line-b.Place.Line)
	})
	return lines[:min(len(lines), maxAllocatingLines)]
}
