package inspect

import (
	"cmp"
	"maps"
	"slices"

	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
	"github.com/oztools/oztools/tracer"
)

const (
	maxPorts = 100
	// Bounds on the work of one search. Past them a backlog is left out, never guessed.
	maxPortThreads = 10_000
	maxPortCells   = 4 << 20
)

// Ports finds the backlog of each port from the part of its stream that a thread still holds.
func Ports(world *vm.World) []tracer.Port {
	type reader struct {
		thread  *vm.Thread
		end     Word
		backlog int
	}
	readers := map[store.ID]reader{}
	r := reach{world: world}
	threads, cells := 0, maxPortCells
	var roots []item
	for t := range world.Threads() {
		if threads++; threads > maxPortThreads {
			break
		}
		roots = r.roots(roots[:0], t)
		for _, root := range roots {
			if root.use == code.Dead {
				continue
			}
			end, length := store.Deref(root.word), 0
			for ; end.IsCons() && cells > 0; cells, length = cells-1, length+1 {
				end = store.Deref(end.Tail())
			}
			if id := store.VariableID(end); store.IsStreamEnd(end) && (readers[id].thread == nil || length < readers[id].backlog) {
				readers[id] = reader{t, end, length}
			}
		}
	}
	ids := slices.SortedFunc(maps.Keys(readers), func(a, b store.ID) int {
		return cmp.Or(cmp.Compare(readers[b].backlog, readers[a].backlog), cmp.Compare(a, b))
	})
	m := world.Machine
	ports := make([]tracer.Port, min(len(ids), maxPorts))
	for i := range ports {
		found := readers[ids[i]]
		ports[i] = tracer.Port{
			Entity:  nameVariable(userFrames(m, found.thread), found.end),
			Reader:  tracer.Ref{ID: found.thread.Number, Name: ThreadName(m.Program, found.thread)},
			Backlog: found.backlog,
		}
		ports[i].Declared = PlaceOf(m.Program, ids[i].Site())
		ports[i].Name = cmp.Or(streamName(m.Program, ids[i].Site()), ports[i].Name)
	}
	return ports
}

// streamName returns the S of a `{NewPort S}`. It stays the same, where the reader's name for the rest does not.
func streamName(program *code.Program, site uint32) string {
	if proto, offset := program.Locate(site); proto != nil {
		if call, ok := proto.Sites[offset].Node.(*syntax.Call); ok && len(call.Args) > 0 {
			if stream, ok := call.Args[0].(*syntax.Var); ok {
				return Quote(stream)
			}
		}
	}
	return ""
}
