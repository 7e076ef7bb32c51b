package dap_test

import (
	"slices"
	"testing"

	protocol "github.com/google/go-dap"
)

// TestCapabilities runs the exercise of each capability and filter that is announced.
func TestCapabilities(t *testing.T) {
	exercises := map[string]func(*client){
		"completionTriggerCharacters":           completesAfterTriggers,
		"supportsBreakpointLocationsRequest":    listsBreakpointLocations,
		"supportsCancelRequest":                 cancelsAFeed,
		"supportsCompletionsRequest":            completes,
		"supportsConditionalBreakpoints":        stopsOnThirdCall(object{"line": 7, "condition": "N * N == 9"}),
		"supportsConfigurationDoneRequest":      waitsForConfiguration,
		"supportsDataBreakpoints":               watchesACell,
		"supportsDelayedStackTraceLoading":      pagesAStack,
		"supportsEvaluateForHovers":             hovers,
		"supportsExceptionInfoRequest":          explainsAnException,
		"supportsFunctionBreakpoints":           stopsInAFunction,
		"supportsHitConditionalBreakpoints":     stopsOnThirdCall(object{"line": 7, "hitCondition": "3"}),
		"supportsLoadedSourcesRequest":          listsSources,
		"supportsLogPoints":                     logs,
		"supportsRestartRequest":                restarts,
		"supportsSetExpression":                 setsAnExpression,
		"supportsSetVariable":                   setsAVariable,
		"supportsSingleThreadExecutionRequests": runsOneThread,
		"supportsStepBack":                      goesBack,
		"supportsStepInTargetsRequest":          stepsIntoANewThread,
		"supportsTerminateRequest":              terminates,
		"supportTerminateDebuggee":              terminatesAnAttachedProgram,
		"uncaught":                              explainsAnException,
		"caught":                                stopsAtACaughtException,
		"deadlock":                              stopsAtADeadlock,
		"race":                                  stopsAtARace,
	}
	c := connect(t)
	reply := c.initialize()
	var announced []string
	for name := range body[object](c, reply) {
		if name != "exceptionBreakpointFilters" {
			announced = append(announced, name)
		}
	}
	for _, filter := range body[protocol.Capabilities](c, reply).ExceptionBreakpointFilters {
		announced = append(announced, filter.Filter)
	}
	c.equal(len(announced), len(exercises))
	slices.Sort(announced)
	for _, name := range announced {
		t.Run(name, func(t *testing.T) {
			if exercises[name] == nil {
				t.Fatal("this is announced, and no test exercises it")
			}
			exercises[name](connect(t))
		})
	}
}

func completionsAt(c *client, at stop, text string, column int) []protocol.CompletionItem {
	return ask[protocol.CompletionsResponseBody](c, "completions", object{"frameId": at.frame.Id, "text": text, "column": column}).Targets
}

func completes(c *client) {
	found := completionsAt(c, c.runTo("sum.oz", 7), "'😀'#Squ + 1", 9)
	c.equal(found, []protocol.CompletionItem{{Label: "Square", Type: "function", Start: 6, Length: 3}})
}

func completesAfterTriggers(c *client) {
	at := c.runTo("sum.oz", 7)
	for text, label := range map[string]string{"System.": "showInfo", "@": "Total"} {
		found := completionsAt(c, at, text, len(text)+1)
		c.equal(slices.ContainsFunc(found, func(item protocol.CompletionItem) bool { return item.Label == label }), true)
	}
}

func listsBreakpointLocations(c *client) {
	path := fixture(c, "sum.oz")
	c.launch(object{"program": path})
	found := ask[protocol.BreakpointLocationsResponseBody](c, "breakpointLocations", object{"source": object{"path": path}, "line": 14})
	c.equal(found.Breakpoints, []protocol.BreakpointLocation{{Line: 14, Column: 1}, {Line: 14, Column: 15}})
	c.equal(c.breakAt(path, object{"line": 14, "column": 15})[0].Column, 15)
	c.do("configurationDone", nil)
	c.equal(c.stopped("breakpoint", 14).frame.Column, 15)
}

const spin = "local proc {Spin} {Spin} end in {Show spinning} {Spin} end"

func cancelsAFeed(c *client) {
	c.launch(object{"interactive": true})
	c.do("configurationDone", nil)
	feed := c.send("oz/feed", object{"text": spin})
	c.eventWith("output", "spinning")
	c.do("cancel", object{"requestId": feed})
	c.failure(feed, "cancelled")
	c.do("oz/feed", object{"text": "{Show 6 * 7}"})
	c.eventWith("output", "42")
}

func stopsOnThirdCall(point object) func(*client) {
	return func(c *client) {
		c.launch(object{"program": fixture(c, "sum.oz")})
		set := c.breakAt(fixture(c, "sum.oz"), point)
		c.do("configurationDone", nil)
		at := c.stopped("breakpoint", 7)
		c.equal(at.HitBreakpointIds, []int{set[0].Id})
		c.equal(c.evaluate(at, "watch", "N").Result, 3)
		c.move("continue", at)
		c.ends(0)
	}
}

func waitsForConfiguration(c *client) {
	c.launch(object{"program": fixture(c, "sum.oz"), "stopOnEntry": true})
	c.inOrder(c.do("configurationDone", nil), c.event("stopped"))
	c.equal(c.output.String(), "")
}

func watchesACell(c *client) {
	at := c.runTo("sum.oz", 12)
	info := func(name string) any {
		return ask[protocol.DataBreakpointInfoResponseBody](c, "dataBreakpointInfo", object{"variablesReference": c.scope(at, "Globals"), "name": name}).DataId
	}
	c.equal(info("Items"), nil)
	watch := object{"breakpoints": []object{{"dataId": info("Total")}}}
	c.equal(ask[protocol.SetDataBreakpointsResponseBody](c, "setDataBreakpoints", watch).Breakpoints[0].Verified, true)
	c.move("continue", at)
	c.equal(c.evaluate(c.stopped("data breakpoint", anyLine), "watch", "@Total").Result, 1)

	// The next run's first target must not answer to the old ID.
	c.breakAt(fixture(c, "sum.oz"), object{"line": 12})
	c.do("restart", nil)
	at = c.stopped("breakpoint", 12)
	info("Total")
	c.equal(ask[protocol.SetDataBreakpointsResponseBody](c, "setDataBreakpoints", watch).Breakpoints[0].Verified, false)
}

func pagesAStack(c *client) {
	page := ask[protocol.StackTraceResponseBody](c, "stackTrace", object{"threadId": c.runTo("sum.oz", 4).ThreadId, "startFrame": 1, "levels": 1})
	c.equal([]any{len(page.StackFrames), page.StackFrames[0].Name, page.TotalFrames}, []any{1, "Add", 3})
}

func hovers(c *client) {
	at := c.runTo("sum.oz", 7)
	c.equal(c.evaluate(at, "hover", "N").Result, 1)
	c.refused("evaluate", object{"frameId": at.frame.Id, "context": "hover", "expression": "{Show N}"}, "statement")
}

func exceptionInfo(c *client, at stop) protocol.ExceptionInfoResponseBody {
	return ask[protocol.ExceptionInfoResponseBody](c, "exceptionInfo", object{"threadId": at.ThreadId})
}

func explainsAnException(c *client) {
	c.launch(object{"program": fixture(c, "raise.oz")})
	c.do("configurationDone", nil)
	at := c.stopped("exception", 2)
	info := exceptionInfo(c, at)
	c.contains(at.Text, info.Description)
	c.contains(info.Description, "second")
	c.equal(info.BreakMode, "unhandled")
	c.move("continue", at)
	report := body[protocol.OutputEventBody](c, c.eventWith("output", "second"))
	c.equal([]any{report.Category, report.Source.Name, report.Line}, []any{"stderr", "raise.oz", 2})
	c.ends(1)
}

func stopsAtACaughtException(c *client) {
	c.launch(object{"program": fixture(c, "raise.oz")})
	c.do("setExceptionBreakpoints", object{"filters": []string{"caught"}})
	c.do("configurationDone", nil)
	at := c.stopped("exception", 2)
	c.contains(at.Text, "first")
	c.equal(exceptionInfo(c, at).BreakMode, "always")
	c.move("continue", at)
	c.ends(1)
}

func deadlocked(c *client) stop {
	c.launch(object{"program": fixture(c, "knot.oz")})
	c.do("configurationDone", nil)
	return c.stopped("exception", 2)
}

func stopsAtADeadlock(c *client) {
	at := deadlocked(c)
	c.contains(at.Text, "wait for each other")
	c.equal(exceptionInfo(c, at).ExceptionId, "deadlock")
	c.equal(c.threads()[0].Id, at.ThreadId)
	c.contains(c.threads()[0].Name, "blocked on Y")
	c.move("continue", at)
	c.ends(3)
}

func stopsAtARace(c *client) {
	c.launch(object{"program": fixture(c, "race.oz")})
	set := ask[protocol.SetExceptionBreakpointsResponseBody](c, "setExceptionBreakpoints", object{"filters": []string{"race"}})
	c.contains(set.Breakpoints[0].Message, "hazards")
	c.eventWith("output", "hazards")
	c.do("restart", object{"arguments": object{"program": fixture(c, "race.oz"), "hazards": true}})
	c.do("configurationDone", nil)
	c.equal(exceptionInfo(c, c.stopped("exception", 3)).ExceptionId, "race")
}

func stopsInAFunction(c *client) {
	c.launch(object{"program": fixture(c, "sum.oz")})
	c.do("setFunctionBreakpoints", object{"breakpoints": []object{{"name": "Square"}}})
	c.do("configurationDone", nil)
	c.equal(c.stopped("function breakpoint", 4).frame.Name, "Square")
}

func listsSources(c *client) {
	c.runTo("sum.oz", 7)
	sources := ask[protocol.LoadedSourcesResponseBody](c, "loadedSources", nil).Sources
	c.equal([]any{len(sources), sources[0].Name}, []any{1, "sum.oz"})
	c.contains(ask[protocol.SourceResponseBody](c, "source", object{"source": sources[0]}).Content, "fun {Square X}")
}

func logs(c *client) {
	c.launch(object{"program": fixture(c, "sum.oz")})
	c.breakAt(fixture(c, "sum.oz"), object{"line": 7, "logMessage": "adding {N}"})
	c.do("configurationDone", nil)
	c.contains(c.ends(0), "adding 4\nadding 5\n")
}

func restarts(c *client) {
	c.launch(object{"program": fixture(c, "sum.oz")})
	set := c.breakAt(fixture(c, "sum.oz"), object{"line": 7})
	c.do("configurationDone", nil)
	c.move("continue", c.stopped("breakpoint", 7))
	c.equal(c.evaluate(c.stopped("breakpoint", 7), "watch", "N").Result, 2)
	c.refused("restart", object{"arguments": object{}}, "program")
	c.do("restart", nil)
	at := c.stopped("breakpoint", 7)
	c.equal(at.HitBreakpointIds, []int{set[0].Id})
	c.equal(c.evaluate(at, "watch", "N").Result, 1)
	c.equal(slices.ContainsFunc(c.unread, func(m message) bool { return m.Event == "terminated" }), false)
}

func setsAnExpression(c *client) {
	at := c.runTo("sum.oz", 14)
	c.inOrder(c.do("setExpression", object{"frameId": at.frame.Id, "expression": "Total", "value": "6 * 7"}), c.event("invalidated"))
	c.move("continue", at)
	c.contains(c.ends(0), "42\n")
}

func setsAVariable(c *client) {
	at := deadlocked(c)
	set := ask[protocol.SetVariableResponseBody](c, "setVariable", object{"variablesReference": c.scope(at, "Waiting for"), "name": "Y", "value": "10"})
	c.equal(set.Value, 10)
	c.move("continue", at)
	c.contains(c.ends(0), "21\n")
}

func runsOneThread(c *client) {
	at := c.runTo("pair.oz", 8)
	other := c.threads()[1].Id
	c.breakAt(fixture(c, "pair.oz"), object{"line": 4})
	reply := c.do("continue", object{"threadId": other, "singleThread": true})
	c.equal(string(reply.Body), `{"allThreadsContinued":false}`)
	c.equal(c.stopped("breakpoint", 4).ThreadId, other)
	c.do("stepIn", object{"threadId": at.ThreadId, "singleThread": true})
	c.equal(c.stopped("step", 3).ThreadId, at.ThreadId)
	c.equal(c.output.String(), "other\n")
}

func stepsIntoANewThread(c *client) {
	at := c.runTo("pair.oz", 7)
	targets := ask[protocol.StepInTargetsResponseBody](c, "stepInTargets", object{"frameId": at.frame.Id}).Targets
	c.contains(targets[0].Label, "thread")
	c.do("stepIn", object{"threadId": at.ThreadId, "targetId": targets[0].Id})
	inside := c.stopped("step", 7)
	c.equal(inside.ThreadId != at.ThreadId, true)
	frames := ask[protocol.StackTraceResponseBody](c, "stackTrace", object{"threadId": inside.ThreadId}).StackFrames
	c.equal(frames[len(frames)-1].PresentationHint, "subtle")
}

func terminates(c *client) {
	c.runTo("server.oz", 4)
	c.do("terminate", nil)
	c.ends(143)
}
