package tui

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/oztools/oztools/runtime/debugger"
)

// binding is a key's whole story. The keyboard, the key bar and the help all read one table.
type binding struct {
	keys    []string
	section string
	views   []view // all, if empty
	help    string
	// label names it in the key bar, unless it is nil or gives "". Lower ranks come first there.
	label func(*state) string
	rank  int
	act   func(*state)
}

func (b binding) appliesTo(s *state) bool { return b.views == nil || slices.Contains(b.views, s.view) }

func always(label string) func(*state) string { return func(*state) string { return label } }

// whileControlled offers a key only while the program can obey it.
func whileControlled(label string) func(*state) string {
	return func(s *state) string {
		if s.watchOnly || s.exit != nil {
			return ""
		}
		return label
	}
}

func section(name string, views []view, members ...binding) []binding {
	for i := range members {
		if members[i].section = name; members[i].views == nil {
			members[i].views = views
		}
	}
	return members
}

// bindings lists the keys. Of two for one key, the first that applies wins.
func bindings() []binding {
	keys := strings.Fields
	return slices.Concat(
		section("Timeline", []view{timelineView},
			binding{keys: keys("+ ="), help: "zoom in", label: always("zoom in"), act: func(s *state) { s.zoom(0.5) }},
			binding{keys: keys("-"), help: "zoom out", label: always("out"), act: func(s *state) { s.zoom(2) }},
			binding{keys: keys("← h"), help: "earlier", act: func(s *state) { s.pan(-1) }},
			binding{keys: keys("→ l"), help: "later", act: func(s *state) { s.pan(1) }},
			binding{keys: keys("0"), help: "show all, and follow the program", label: always("all"), act: (*state).followTimeline},
			binding{keys: keys("w"), help: "lanes by worker or by thread", label: lanesLabel, act: func(s *state) { s.byWorker = !s.byWorker }},
		),
		section("Thread list", []view{threadsView},
			binding{keys: keys("/"), help: "filter by name, state or procedure", label: always("filter"), act: (*state).askFilter},
			binding{keys: keys("> ."), help: "next sort order", label: always("sort"), act: func(s *state) { s.sortBy(1) }},
			binding{keys: keys("< ,"), help: "previous sort order", act: func(s *state) { s.sortBy(-1) }},
			binding{keys: keys("a"), help: "group alike threads", label: always("alike"), act: func(s *state) { s.arrange(grouped) }},
			binding{keys: keys("t"), help: "tree of who created whom", label: always("tree"), act: func(s *state) { s.arrange(tree) }},
		),
		section("Control", nil,
			binding{keys: keys("Space p"), help: "pause or resume", label: pauseLabel, rank: 1, act: (*state).togglePause},
			binding{keys: keys("n"), help: "step the thread over calls", label: inThread("next"), rank: 1, act: stepping(debugger.StepOver)},
			binding{keys: keys("s"), help: "step it into a call", label: inThread("step"), rank: 1, act: stepping(debugger.StepIn)},
			binding{keys: keys("o"), help: "step it out of this call", label: inThread("out"), rank: 3, act: stepping(debugger.StepOut)},
			binding{keys: keys("f"), help: "freeze or thaw the thread", label: freezeLabel, rank: 3, act: (*state).toggleFreeze},
			binding{
				keys: keys("b"), views: []view{threadView}, help: "toggle a breakpoint in the source",
				label: whileControlled("break"), rank: 1, act: (*state).toggleBreakpoint,
			},
			binding{keys: keys("e :"), help: "evaluate in the selected frame", label: whileControlled("eval"), rank: 2, act: (*state).askExpression},
		),
		section("Going back", nil,
			binding{keys: keys("N"), help: "step the thread back", label: inThread("rewind"), rank: 2, act: stepping(debugger.StepBack)},
			binding{keys: keys("R"), help: "run back to a breakpoint", act: (*state).reverse},
			binding{keys: keys("W"), views: []view{threadView}, help: "to where a variable was bound or set", label: originLabel, act: (*state).goToOrigin},
		),
		section("Moving", nil, slices.Concat(tabBindings(), []binding{
			{keys: keys("↑ k"), help: "up", act: func(s *state) { s.move(-1) }},
			{keys: keys("↓ j"), help: "down", act: func(s *state) { s.move(1) }},
			{keys: keys("← h"), help: "scroll left", act: func(s *state) { s.shift(-1) }},
			{keys: keys("→ l"), help: "scroll right", act: func(s *state) { s.shift(1) }},
			{keys: keys("PgUp ^B ^U"), help: "a page up", act: func(s *state) { s.move(-s.focused().body().height) }},
			{keys: keys("PgDn ^F ^D"), help: "a page down", act: func(s *state) { s.move(s.focused().body().height) }},
			{keys: keys("Home g"), help: "to the top", act: func(s *state) { s.move(-math.MaxInt32) }},
			{keys: keys("End G"), help: "to the end", act: func(s *state) { s.move(math.MaxInt32) }},
			{keys: keys("Enter"), help: "open a thread or a variable", label: enterLabel, rank: -1, act: (*state).enter},
			{keys: keys("Esc"), help: "go back, or clear the filter", label: backLabel, rank: -2, act: (*state).back},
			{keys: keys("Tab"), help: "next pane", label: paneLabel, act: func(s *state) { s.focus[s.view]++ }},
			{keys: keys("Backtab"), help: "previous pane", act: func(s *state) { s.focus[s.view]-- }},
			{keys: keys("? F1"), help: "this help", label: always("help"), rank: 9, act: (*state).toggleHelp},
			{keys: keys("q ^C"), help: "quit; an attached program goes on", label: quitLabel, rank: 9, act: func(s *state) { s.quit = true }},
		})...),
	)
}

func tabBindings() (all []binding) {
	for v := range threadView {
		all = append(all, binding{keys: []string{strconv.Itoa(int(v) + 1)}, act: func(s *state) { s.show(v) }})
	}
	return all
}

func stepping(motion debugger.Motion) func(*state) { return func(s *state) { s.step(motion) } }

func either(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}

func inThread(label string) func(*state) string {
	return func(s *state) string { return either(s.view == threadView, whileControlled(label)(s), "") }
}

func pauseLabel(s *state) string { return whileControlled(either(s.stop != nil, "resume", "pause"))(s) }
func lanesLabel(s *state) string { return either(s.byWorker, "threads", "workers") }
func quitLabel(s *state) string  { return either(s.attached && s.exit == nil, "detach", "quit") }
func paneLabel(s *state) string  { return either(len(focusable(s.panes())) > 1, "pane", "") }

func freezeLabel(s *state) string {
	thread := s.selectedThread()
	return either(thread == 0, "", whileControlled(either(s.frozen[thread], "thaw", "freeze"))(s))
}

func enterLabel(s *state) string {
	return either(s.selectedRow().thread != 0 || s.focused().id == variablesPane, "open", "")
}

func backLabel(s *state) string {
	return either(s.view >= threadView, "back", either(s.view == threadsView && s.filter != "", "clear", ""))
}

func helpPanes(area rect) []pane {
	const keysWidth, columnWidth = 11, 50
	var lines []line
	heading := func(name string) { lines = append(lines, nil, styled(strong, name)) }
	entry := func(keys line, help string) {
		lines = append(lines, join(keys.left(keysWidth), gap(1), styled(plain, help)))
	}
	for _, name := range []string{"Moving", "Control", "Thread list", "Timeline", "Going back"} {
		if heading(name); name == "Moving" {
			entry(styled(accent, "1 to 6"), "choose a view")
			entry(styled(accent, "mouse"), "click selects, again opens")
		}
		for _, b := range bindings() {
			if b.section == name && b.help != "" {
				entry(styled(accent, strings.Join(b.keys, " ")), b.help)
			}
		}
	}
	heading("States")
	entry(stateLabel("running"), "on a worker")
	entry(stateLabel("runnable"), "waits only for a worker")
	entry(stateLabel("waiting"), "something can still end its wait")
	entry(stateLabel("idle"), "serves a port or a lazy value")
	entry(stateLabel("deadlock"), "on a cycle of waits")
	entry(stateLabel("stuck"), "nothing can end its wait")
	if lines = lines[1:]; area.width >= 2*columnWidth {
		second := slices.IndexFunc(lines, func(l line) bool { return len(l) == 1 && l[0].text == "Thread list" })
		left, right := lines[:second], lines[second:]
		for i := range min(len(left), len(right)) {
			left[i] = join(left[i].left(columnWidth), right[i])
		}
		lines = left
	}
	return []pane{pane{id: helpPane, area: area, title: "Help", kind: scrolling}.withRows(textRows(lines))}
}
