package dap_test

import (
	"net/url"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	protocol "github.com/google/go-dap"

	"github.com/oztools/oztools/internal/live"
)

func TestOrdersOfConfiguration(t *testing.T) {
	for _, order := range []string{
		"launch setBreakpoints threads configurationDone",
		"setBreakpoints launch configurationDone",
		"setBreakpoints setExceptionBreakpoints configurationDone threads launch",
	} {
		t.Run(order, func(t *testing.T) {
			c, path := connect(t), fixture(t, "sum.oz")
			arguments := map[string]object{
				"launch":                  {"program": path},
				"setBreakpoints":          {"source": object{"path": path}, "lines": []int{6}},
				"setExceptionBreakpoints": {"filters": []string{}},
			}
			c.inOrder(c.initialize(), c.event("initialized"))
			var sent []int
			for command := range strings.FieldsSeq(order) {
				sent = append(sent, c.send(command, arguments[command]))
			}
			for _, seq := range sent {
				c.equal(c.response(seq).Message, "")
			}
			c.equal(c.stopped("breakpoint", 7).HitBreakpointIds, []int{1})
			if !strings.HasPrefix(order, "launch") {
				placed := body[protocol.BreakpointEventBody](c, c.event("breakpoint")).Breakpoint
				c.equal([]any{placed.Id, placed.Verified, placed.Line}, []any{1, true, 7})
			}
		})
	}
}

func TestSteppingAndPaging(t *testing.T) {
	c := connect(t)
	at := c.runTo("sum.oz", 7)
	items := c.evaluate(at, "watch", "Items")
	c.equal(items.IndexedVariables, 500)
	page := ask[protocol.VariablesResponseBody](c, "variables", object{"variablesReference": items.VariablesReference, "filter": "indexed", "start": 300, "count": 2})
	c.equal([]any{len(page.Variables), page.Variables[0].Value}, []any{2, 301})
	c.move("stepIn", at)
	c.move("stepOut", c.stopped("step", 4))
	c.move("next", c.stopped("step", anyLine))
	c.equal(c.evaluate(c.stopped("step", anyLine), "watch", "@Total > 0").Result, true)
	c.refused("variables", object{"variablesReference": items.VariablesReference}, "moved on")
}

func TestClientThatCountsFromZeroAndSendsURIs(t *testing.T) {
	c := connect(t)
	path := writeProgram(t, "é t.oz", "{Show '😀'} {Show b}\n")
	uri := (&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String()
	c.do("initialize", object{"linesStartAt1": false, "columnsStartAt1": false, "pathFormat": "uri"})
	c.do("launch", object{"program": uri})
	set := c.do("setBreakpoints", object{"source": object{"path": uri}, "breakpoints": []object{{"line": 0, "column": 12}}})
	c.contains(string(set.Body), `"line":0,"column":12`)
	c.do("configurationDone", nil)
	frame := c.stopped("breakpoint", 0).frame
	c.equal([]any{frame.Source.Path, frame.Column}, []any{uri, 12})
}

func TestLaunchFields(t *testing.T) {
	path := writeProgram(t, "where.oz", `{System.showInfo {OS.getCWD}#" "#{Application.getArgs plain}.1}`)
	dir := filepath.Dir(path)
	above := filepath.Dir(dir)
	for _, test := range []struct {
		config object
		cwd    string
	}{
		{object{"program": path, "workers": 2}, dir},
		{object{"program": filepath.Join(filepath.Base(dir), "where.oz"), "cwd": above, "seed": 7}, above},
		{object{"program": path, "noDebug": true, "stopOnEntry": true}, dir},
	} {
		c := connect(t)
		test.config["args"] = []string{"word"}
		c.launch(test.config)
		c.do("configurationDone", nil)
		c.equal(c.ends(0), test.cwd+" word\n")
		c.do("disconnect", nil)
		c.equal(len(c.hangsUp()), 0)
	}
}

func TestNoDebugNeverStops(t *testing.T) {
	c := connect(t)
	c.initialize()
	c.breakAt(fixture(t, "knot.oz"), object{"line": 2})
	c.do("launch", object{"program": fixture(t, "knot.oz"), "noDebug": true})
	c.contains(c.ends(3), "wait for each other")
}

func TestBadRequestsLeaveTheSessionUsable(t *testing.T) {
	c, good := connect(t), fixture(t, "sum.oz")
	c.refused("launch", object{"program": good}, "initialize first")
	c.initialize()
	for text, why := range map[string]string{
		framed("{"):                        "malformed",
		framed(`{"type":"event"}`):         "request",
		framed(strings.Repeat(" ", 5<<20)): "at most",
		"Content-Length: -1\r\n\r\n":       "Content-Length",
		"hello\r\n\r\n":                    "Content-Length",
	} {
		c.write(text)
		c.failure(0, why)
	}
	c.refused("initialize", nil, "already")
	c.refused("dance", nil, `no request "dance"`)
	c.refused("next", nil, "launch or attach first")
	c.refused("launch", 5, "must be an object")
	c.refused("launch", nil, "`program`")
	c.refused("launch", object{"program": good, "workers": "two"}, "`workers` cannot be")
	c.refused("launch", object{"program": good, "workers": 1 << 30}, "`workers` must be")
	c.refused("launch", object{"program": good, "workers": 2, "seed": 1}, "`seed`")
	c.refused("launch", object{"program": good, "cwd": good}, "`cwd`")
	c.refused("launch", object{"program": good + "z"}, "sum.ozz")
	c.refused("attach", object{"pid": "mine"}, "`pid`")
	c.refused("launch", object{"program": writeProgram(t, "bad.oz", "\n{Show Nowhere}")}, "bad.oz:2:7")
	c.equal(body[protocol.OutputEventBody](c, c.event("output")).Line, 2)

	c.do("launch", object{"program": good, "stopOnEntry": true})
	c.do("configurationDone", nil)
	at := c.stopped("entry", anyLine)
	c.refused("launch", object{"program": good}, "already")
	for _, n := range []int{-1 << 63, -1, 0, 1<<63 - 1} {
		for command := range strings.FieldsSeq("stackTrace scopes variables completions source stepInTargets breakpointLocations dataBreakpointInfo setVariable oz/threads oz/feed") {
			reply := c.response(c.send(command, object{
				"threadId": at.ThreadId, "frameId": n, "variablesReference": c.scope(at, "Locals"), "sourceReference": n,
				"start": n, "count": n, "startFrame": n, "levels": n, "line": n, "column": n, "text": "S",
			}))
			if strings.Contains(reply.Message, "internal error") {
				t.Errorf("%s with %d: %s", command, n, reply.Message)
			}
		}
	}
	c.move("continue", at)
	c.contains(c.ends(0), "55\n")
}

func TestSlowRequestsKeepNothingUrgentWaiting(t *testing.T) {
	c := connect(t)
	c.launch(object{"interactive": true})
	c.do("configurationDone", nil)
	feed := c.send("oz/feed", object{"text": spin})
	c.eventWith("output", "spinning")
	c.do("pause", nil)
	c.stopped("pause", 1)
	evaluation := c.send("evaluate", object{"context": "repl", "expression": spin})
	paused := c.do("pause", nil)
	c.do("disconnect", nil)
	cut := c.response(evaluation)
	c.inOrder(paused, cut)
	c.equal(cut.Message, "cancelled")
	c.failure(feed, "cancelled")
}

func TestPauseAmidAFloodOfOutput(t *testing.T) {
	c := connect(t)
	c.launch(object{"program": writeProgram(t, "flood.oz", "declare S = {Map {List.number 1 5000 1} fun {$ _} &a end} in\nfor do {System.showInfo S} end")})
	c.do("configurationDone", nil)
	for range 5 {
		c.event("output")
		c.do("pause", nil)
		c.move("continue", c.stopped("pause", 2))
	}
}

func TestThreadListIsBounded(t *testing.T) {
	c := connect(t)
	c.launch(object{"program": fixture(t, "crowd.oz"), "args": []string{"1000"}})
	c.breakAt(fixture(t, "crowd.oz"), object{"line": 5})
	c.do("configurationDone", nil)
	at, rows := c.stopped("breakpoint", 5), c.threads()
	last := rows[len(rows)-1]
	c.equal([]any{len(rows), rows[0].Id, last.Name}, []any{201, at.ThreadId, "(and 801 more)"})
	c.contains(string(c.do("stackTrace", object{"threadId": last.Id}).Body), `"stackFrames":[]`)
}

func TestLostClientEndsALaunchedProgram(t *testing.T) {
	c := connect(t)
	c.runTo("server.oz", 4)
	published := func() bool {
		runs, err := live.List()
		c.equal(err, nil)
		return slices.ContainsFunc(runs, func(run live.Info) bool { return run.Program == fixture(t, "server.oz") })
	}
	c.equal(published(), true)
	c.do("restart", nil)
	c.equal(published(), true)
	_ = c.conn.Close()
	eventually(t, func() bool { return !published() })
}
