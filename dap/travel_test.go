package dap_test

import (
	"strings"
	"testing"
)

func goesBack(c *client) {
	at := c.runTo("sum.oz", 15)
	c.move("stepBack", at)
	at = c.stopped("step", 14)
	c.breakAt(fixture(c, "sum.oz"), object{"line": 7, "condition": "N == 3"})
	c.move("reverseContinue", at)
	at = c.stopped("breakpoint", 7)
	c.equal(c.evaluate(at, "watch", "@Total").Result, 5)
	c.move("continue", at)
	c.equal(strings.Count(c.ends(0), "55\n"), 1)
}

func TestGoingToAnOriginAndChangingIt(t *testing.T) {
	c := connect(t)
	at := c.runTo("sum.oz", 15)
	c.refused("oz/goToOrigin", object{"frameId": at.frame.Id, "name": "1 + 1"}, "choose a variable")
	c.do("oz/goToOrigin", object{"variablesReference": c.scope(at, "Globals"), "name": "Total"})
	at = c.stopped("step", 7)
	c.equal(c.evaluate(at, "watch", "N").Result, 5)
	c.do("oz/goToOrigin", object{"frameId": at.frame.Id, "name": "Items"})
	at = c.stopped("step", 9)
	c.evaluate(at, "repl", "Total := 100")
	c.eventWith("output", "new future")
	c.move("continue", at)
	c.contains(c.ends(0), "155\n")
}
