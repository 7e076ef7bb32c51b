package dap

import "github.com/oztools/oztools/tracer"

// graph is a snapshot's waits, laid out for drawing.
type graph struct {
	Nodes []graphNode `json:"nodes"`
	Edges []graphEdge `json:"edges"`
	// Omitted counts the threads that the snapshot left out.
	Omitted int `json:"omitted"`
}

type graphNode struct {
	tracer.Ref
	Count    int          `json:"count"`
	State    tracer.State `json:"state,omitempty"`
	Activity string       `json:"activity,omitempty"`
	Place    tracer.Place `json:"place,omitzero"`
	OnCycle  bool         `json:"onCycle"`
	IsCause  bool         `json:"isCause"`
}

// graphEdge leads from a waiting thread to the one that could end the wait. To is 0 if none could.
type graphEdge struct {
	From    uint64          `json:"from"`
	To      uint64          `json:"to,omitempty"`
	Kind    tracer.WaitKind `json:"kind"`
	Label   string          `json:"label"`
	OnCycle bool            `json:"onCycle"`
}

func graphOf(snapshot *tracer.Snapshot) graph {
	g := graph{Nodes: []graphNode{}, Edges: []graphEdge{}, Omitted: snapshot.Omitted}
	drawn := map[uint64]bool{}
	for _, t := range snapshot.Threads {
		drawn[t.ID] = true
		g.Nodes = append(g.Nodes, graphNode{t.Ref, t.Count, t.State, t.Activity(), t.Place, t.State == tracer.Deadlocked, t.Wait != nil && t.Wait.Cause == t.ID})
	}
	for _, t := range snapshot.Threads {
		if t.Wait == nil {
			continue
		}
		edge := graphEdge{From: t.ID, Kind: t.Wait.Kind, Label: t.Wait.Name}
		if provider := t.Wait.Provider; provider != nil {
			edge.To, edge.OnCycle = provider.ID, t.State == tracer.Deadlocked
			// It may have been left out, or be counted in the entry of one like it.
			if !drawn[provider.ID] {
				drawn[provider.ID] = true
				g.Nodes = append(g.Nodes, graphNode{Ref: *provider, Count: 1, OnCycle: edge.OnCycle})
			}
		}
		g.Edges = append(g.Edges, edge)
	}
	return g
}
