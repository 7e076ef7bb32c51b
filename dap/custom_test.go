package dap_test

import (
	"path/filepath"
	"testing"

	protocol "github.com/google/go-dap"

	"github.com/oztools/oztools/runtime/debugger"
	"github.com/oztools/oztools/tracer"
)

type findings struct{ Findings []tracer.Finding }

func TestViewsOfADeadlock(t *testing.T) {
	c := connect(t)
	at := deadlocked(c)
	c.equal(ask[tracer.Snapshot](c, "oz/snapshot", nil).Counts[tracer.Deadlocked], 2)
	c.equal(ask[findings](c, "oz/findings", nil).Findings[0].Kind, "deadlock")
	c.equal(body[tracer.Finding](c, c.event("oz/finding")).Kind, "deadlock")
	page := ask[debugger.Threads](c, "oz/threads", object{"filter": "deadlock", "order": "id", "start": 1})
	c.equal([]any{page.Total, len(page.Threads), page.Threads[0].Wait.Name}, []any{2, 1, "X"})
	c.refused("oz/threads", object{"order": "height"}, "`order`")

	c.evaluate(at, "repl", "Y = 1")
	c.equal(string(c.do("oz/findings", nil).Body), `{"findings":[]}`)
	c.move("continue", at)
	c.contains(c.ends(0), "3\n")
}

func TestWaitGraphMarksTheCycle(t *testing.T) {
	c := connect(t)
	c.launch(object{"program": filepath.Join("..", "examples", "philosophers.oz")})
	c.do("configurationDone", nil)
	start := c.stopped("exception", anyLine).ThreadId
	graph := ask[struct {
		Nodes []struct {
			ID      int
			OnCycle bool
		}
		Edges []struct {
			From, To int
			OnCycle  bool
		}
	}](c, "oz/waitGraph", nil)
	next := map[int]int{}
	for _, edge := range graph.Edges {
		if edge.OnCycle {
			next[edge.From] = edge.To
		}
	}
	c.equal([]int{len(graph.Nodes), len(graph.Edges), len(next), next[next[next[next[next[start]]]]]}, []int{6, 6, 5, start})
	for _, node := range graph.Nodes {
		c.equal(node.OnCycle, next[node.ID] != 0)
	}
}

func TestFeeding(t *testing.T) {
	c, path := connect(t), filepath.Join(t.TempDir(), "unsaved.oz")
	c.launch(object{"interactive": true})
	c.equal(c.breakAt(path, object{"line": 31})[0].Verified, false)
	c.do("configurationDone", nil)
	c.equal(c.threads()[0].Name, "(no threads)")
	feed := func(line int, text string) debugger.Fed {
		return ask[debugger.Fed](c, "oz/feed", object{"path": path, "line": line, "column": 3, "text": text})
	}
	feed(1, "declare X {Browse pair(X)}")
	c.eventWith("oz/browsed", "pair(_)")
	c.equal(feed(5, "{Show Nowhere}").Errors[0].Places[0].String(), path+":5:9")
	c.equal(feed(10, "\n{Show X + 1}").Blocked[0].Place.Line, 11)

	// Nothing but the watcher can announce this change.
	feed(20, "thread {Delay 400} X = 41 end")
	c.eventWith("oz/browsed", "pair(41)")
	c.equal(ask[struct{ Values []debugger.Browsed }](c, "oz/browsed", nil).Values[0].Complete, true)

	fed := c.send("oz/feed", object{"path": path, "line": 30, "text": "{Show a}\n{Show b}"})
	at := c.stopped("breakpoint", 31)
	c.eventWith("breakpoint", `"verified":true`)
	c.contains(ask[protocol.SourceResponseBody](c, "source", object{"sourceReference": at.frame.Source.SourceReference}).Content, "{Show b}")
	c.move("continue", at)
	c.equal(string(c.response(fed).Body), `{"blocked":[],"errors":[]}`)

	feed(40, "{Wait _}")
	c.do("oz/terminateThreads", nil)
	eventually(t, func() bool { return ask[debugger.Threads](c, "oz/threads", nil).Total == 0 })
}

func TestFeedsRunInOrder(t *testing.T) {
	c := connect(t)
	c.launch(object{"interactive": true})
	c.do("configurationDone", nil)
	c.send("oz/feed", object{"path": "untitled:Untitled-1", "text": "declare N = 0"})
	for range 10 {
		c.send("oz/feed", object{"text": "declare M = N + 1 declare N = M"})
	}
	c.do("oz/feed", object{"text": "N", "prompt": true})
	c.eventWith("output", `"10\n"`)
}

func TestFreezing(t *testing.T) {
	c := connect(t)
	at := c.runTo("pair.oz", 8)
	other := c.threads()[1].Id
	c.do("oz/freeze", object{"threadId": other})
	c.contains(c.threads()[1].Name, "frozen")
	c.refused("next", object{"threadId": other}, "frozen")
	c.move("continue", at)
	c.eventWith("output", "main#again")
	c.do("oz/freeze", object{"threadId": other, "frozen": false})
	c.equal(c.ends(0), "main\nmain#again\nother\nother#again\n")
}
