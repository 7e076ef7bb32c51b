package dap_test

import (
	"fmt"
	"strings"
	"testing"

	protocol "github.com/google/go-dap"
)

// expand returns the children of a value, and a line that lists them.
func (c *client) expand(reference int) (children []protocol.Variable, listed string) {
	c.Helper()
	children = ask[protocol.VariablesResponseBody](c, "variables", object{"variablesReference": reference}).Variables
	var parts []string
	for _, v := range children {
		parts = append(parts, v.Name+"="+v.Value)
	}
	return children, strings.Join(parts, "; ")
}

func TestStackShowsTheOperatingChain(t *testing.T) {
	c := connect(t)
	at := c.runTo("walker.oz", 4)
	frames := ask[protocol.StackTraceResponseBody](c, "stackTrace", object{"threadId": at.ThreadId}).StackFrames
	var chain []string
	for _, f := range frames {
		chain = append(chain, fmt.Sprint(f.Name, ":", f.Line, f.PresentationHint))
	}
	c.equal(strings.Join(chain, ", "), "Pause:4, Walk:7, (attached coroutine Walk):0label, Drive:11, top level:14")
	_, locals := c.expand(c.scope(stop{frame: frames[3]}, "Locals"))
	c.equal(locals, "C=<Coroutine Walk, attached>")
}

func TestDetachedStackIsInspected(t *testing.T) {
	c := connect(t)
	frames, listed := c.expand(c.evaluate(c.runTo("walker.oz", 11), "watch", "C").VariablesReference)
	c.equal(listed, "state=detached; #0 Pause=walker.oz:3; #1 Walk=walker.oz:7")
	_, locals := c.expand(frames[1].VariablesReference)
	c.equal(locals, "Depth=7")
}

func TestStepsFollowASwitch(t *testing.T) {
	c := connect(t)
	at := c.runTo("walker.oz", 11)
	for _, step := range []struct {
		command string
		line    int
	}{{"stepIn", 4}, {"stepBack", 11}, {"stepIn", 4}, {"next", 8}, {"next", 12}} {
		c.move(step.command, at)
		at = c.stopped("step", step.line)
	}
	c.equal(c.evaluate(at, "watch", "C").Result, "<Coroutine Walk, terminated>")
	c.breakAt(fixture(c, "walker.oz"), object{"line": 3})
	c.move("reverseContinue", at)
	at = c.stopped("breakpoint", 3)
	c.move("stepOut", at)
	c.move("continue", c.stopped("step", 14))
	c.equal(c.ends(0), "7\nwalked\ndriven\ndone\n")
}

func TestGoingBackToAWaitForAFact(t *testing.T) {
	c := connect(t)
	at := c.runTo("jobs.oz", 9)
	c.equal(c.evaluate(at, "watch", "Jobs").Result, "<Facts of 1>")
	c.breakAt(fixture(c, "jobs.oz"), object{"line": 6})
	c.move("reverseContinue", at)
	at = c.stopped("breakpoint", 6)
	_, listed := c.expand(c.evaluate(at, "watch", "Jobs").VariablesReference)
	c.equal(listed, "waited for by=Work#2")
	c.contains(fmt.Sprint(c.threads()), "blocked on a fact job(_) in Jobs")
	c.move("continue", at)
	c.equal(c.ends(0), "1\n")
}
