package tui

import (
	"slices"
	"strings"

	"github.com/gdamore/tcell/v2"
)

func (s *state) handle(event tcell.Event) {
	switch event := event.(type) {
	case *tcell.EventKey:
		s.press(keyName(event))
	case *tcell.EventMouse:
		s.point(event)
	}
}

// keyName spells a key as the help does.
func keyName(event *tcell.EventKey) string {
	switch key := event.Key(); key {
	case tcell.KeyRune:
		return either(event.Rune() == ' ', "Space", string(event.Rune()))
	case tcell.KeyUp:
		return "↑"
	case tcell.KeyDown:
		return "↓"
	case tcell.KeyLeft:
		return "←"
	case tcell.KeyRight:
		return "→"
	case tcell.KeyBackspace, tcell.KeyBackspace2:
		return "Backspace"
	default:
		return strings.Replace(tcell.KeyNames[key], "Ctrl-", "^", 1)
	}
}

func (s *state) press(key string) {
	if s.notice = nil; s.prompt != nil {
		s.edit(key)
		return
	}
	for _, b := range bindings() {
		if slices.Contains(b.keys, key) && b.appliesTo(s) {
			b.act(s)
			return
		}
	}
}

const wheelRows = 3

func (s *state) point(event *tcell.EventMouse) {
	x, y := event.Position()
	down := event.Buttons()&tcell.Button1 != 0
	clicked := down && !s.pressed
	if s.pressed = down; s.prompt != nil {
		return
	}
	for _, h := range s.hotspots {
		if clicked && h.area.contains(x, y) {
			h.act(s)
			return
		}
	}
	panes := focusable(s.panes())
	i := slices.IndexFunc(panes, func(p pane) bool { return p.area.contains(x, y) })
	if i < 0 {
		return
	}
	p, at := panes[i], s.cursors[panes[i].id]
	switch {
	case event.Buttons()&tcell.WheelUp != 0:
		s.moveIn(p, -wheelRows)
	case event.Buttons()&tcell.WheelDown != 0:
		s.moveIn(p, wheelRows)
	case clicked:
		hadFocus, index := s.focused().id == p.id, at.top+y-p.body().y
		if s.focus[s.view] = i; p.kind != selecting || !p.body().contains(x, y) || index >= p.count {
			return
		}
		if s.moveIn(p, index-at.at); hadFocus && index == at.at {
			s.enter()
		}
	}
}

func (s *state) move(rows int) { s.moveIn(s.focused(), rows) }

func (s *state) moveIn(p pane, rows int) {
	at := &s.cursors[p.id]
	switch at.move(p, rows); {
	case p.id == threadsPane && p.count > 0:
		s.followed = p.row(at.at).thread
	case p.id == problemsPane:
		s.cursors[storyPane] = cursor{}
	}
}

func (s *state) shift(direction int) {
	const cells = 8
	p := s.focused()
	at, widest := &s.cursors[p.id], 0
	for i := at.top; i < min(p.count, at.top+p.body().height); i++ {
		widest = max(widest, p.row(i).line.width())
	}
	at.left = max(min(at.left+direction*cells, widest-p.area.width+gutter), 0)
}

func (s *state) enter() {
	p := s.focused()
	if at := s.cursors[p.id].at; p.id == variablesPane && at < p.count {
		if path := s.detail.variables[at].path; s.toggled[path] {
			delete(s.toggled, path)
		} else {
			s.toggled[path] = true
		}
	} else if thread := s.selectedRow().thread; thread != 0 {
		s.openThread(thread)
	}
}

func (s *state) back() {
	switch s.view {
	case helpView:
		s.show(s.beforeHelp)
	case threadView:
		s.show(s.tab)
	case threadsView:
		s.setFilter("")
	}
}

func (s *state) toggleHelp() {
	if s.view == helpView {
		s.back()
	} else {
		s.beforeHelp, s.view = s.view, helpView
	}
}

// prompt is a line that the user is typing.
type prompt struct {
	label    string
	text     []rune
	at       int
	recalled string // what ↑ brings back
	// changed hears of every edit, and gets "" on Esc. Either of the two may be nil.
	changed, entered func(string)
}

func (s *state) askFilter() {
	text := []rune(s.filter)
	s.prompt = &prompt{label: "filter:", text: text, at: len(text), changed: s.setFilter}
}

func (s *state) askExpression() {
	s.prompt = &prompt{label: "evaluate:", recalled: s.lastExpression, entered: func(text string) {
		s.lastExpression = text
		s.evaluate(text)
	}}
}

func (s *state) edit(key string) {
	p := s.prompt
	switch key {
	case "Enter":
		if s.prompt = nil; p.entered != nil && len(p.text) > 0 {
			p.entered(string(p.text))
		}
	case "Esc", "^C":
		s.prompt, p.text = nil, nil
	case "Backspace":
		p.text, p.at = slices.Delete(p.text, max(p.at-1, 0), p.at), max(p.at-1, 0)
	case "Delete":
		p.text = slices.Delete(p.text, p.at, min(p.at+1, len(p.text)))
	case "^U":
		p.text, p.at = p.text[p.at:], 0
	case "←":
		p.at = max(p.at-1, 0)
	case "→":
		p.at = min(p.at+1, len(p.text))
	case "Home", "^A":
		p.at = 0
	case "End", "^E":
		p.at = len(p.text)
	case "↑":
		p.text = []rune(p.recalled)
		p.at = len(p.text)
	case "↓":
	default:
		if typed := []rune(either(key == "Space", " ", key)); len(typed) == 1 {
			p.text, p.at = slices.Insert(p.text, p.at, typed[0]), p.at+1
		}
	}
	if p.changed != nil {
		p.changed(string(p.text))
	}
	s.announceProblems()
}
