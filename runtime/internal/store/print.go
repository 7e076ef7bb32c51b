package store

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/domain"
	"github.com/oztools/oztools/runtime/internal/heap"
)

// PrintOptions limits how much of a value is written. A zero field means no limit.
type PrintOptions struct {
	Depth, Width int // of records; what lies beyond is written `,,,`
	Bytes        int // of the text, which then ends in `...`
}

// Brief suits a value that is quoted in a message.
var Brief = PrintOptions{Bytes: 120}

// Print writes a value as Oz does, with cycles marked as in `R1=a|R1`. It
// neither waits nor makes anything needed, and other workers may bind meanwhile.
func (s *Store) Print(w Word, options PrintOptions) string {
	p := &printer{Store: s, options: options, limit: cmp.Or(options.Bytes, MaxTextBytes)}
	p.survey(w)
	p.tasks = append(p.tasks, printTask{value: w})
	for len(p.tasks) > 0 && len(p.text) <= p.limit {
		task := p.tasks[len(p.tasks)-1]
		p.tasks = p.tasks[:len(p.tasks)-1]
		p.text = append(p.text, task.prefix...)
		p.run(task)
	}
	if len(p.text) > p.limit {
		end := p.limit
		for end > 0 && !utf8.RuneStart(p.text[end]) {
			end--
		}
		return string(p.text[:end]) + "..."
	}
	return string(p.text)
}

// IsComplete reports whether no unbound variable can be reached through w's records.
func IsComplete(w Word) bool { return Unbound(w) == heap.None }

// Unbound returns a variable that keeps w from being complete, or heap.None.
func Unbound(w Word) Word {
	var p printer
	p.limit = MaxTextBytes
	p.survey(w)
	for v := range p.unbound {
		if _, failed := Failure(v); !failed {
			return v
		}
	}
	return heap.None
}

// The places where a value can stand, by which operators need parentheses there.
const (
	anywhere = iota
	inConsHead
	inPair
)

type printTask struct {
	prefix string
	value  Word // None for a task that is only a prefix
	place  int
	depth  int
	next   int  // if not 0, value is a record that is written up to this field
	closed bool // the record is a list pair in brackets
}

type printer struct {
	*Store
	options PrintOptions
	limit   int
	text    []byte
	tasks   []printTask
	unbound map[Word]bool // as the survey saw them, so that a later binding cannot add a cycle
	cycles  map[Word]int  // the records that contain themselves, with their numbers once written
	named   int
}

func (p *printer) deref(w Word) Word {
	for w.IsRef() && !p.unbound[w] {
		next := follow(w)
		if next == w && p.Store != nil && p.Depth != 0 {
			next = p.Stand(p.Store, w, false)
		}
		if next == w {
			if p.unbound == nil {
				p.unbound = map[Word]bool{}
			}
			p.unbound[w] = true
			break
		}
		w = next
	}
	return w
}

// survey finds the records that lie on a cycle.
func (p *printer) survey(root Word) {
	type visit struct {
		record Word
		field  int
	}
	var path []visit
	var onPath map[Word]bool
	enter := func(w Word) {
		if w = p.deref(w); Width(w) == 0 {
			return
		}
		if onPath == nil {
			onPath, p.cycles = map[Word]bool{}, map[Word]int{}
		}
		if open, seen := onPath[w]; open {
			p.cycles[w] = 0
		} else if !seen {
			onPath[w] = true
			path = append(path, visit{w, 0})
		}
	}
	// Each record takes at least a byte of text, so more than that are never written.
	for enter(root); len(path) > 0 && len(onPath) <= p.limit; {
		top := &path[len(path)-1]
		if top.field == Width(top.record) {
			onPath[top.record] = false
			path = path[:len(path)-1]
			continue
		}
		top.field++
		enter(FieldAt(top.record, top.field-1))
	}
}

func (p *printer) push(t printTask) { p.tasks = append(p.tasks, t) }

func (p *printer) parenthesise(needed bool) {
	if needed {
		p.text = append(p.text, '(')
		p.push(printTask{prefix: ")", value: heap.None})
	}
}

func (p *printer) run(t printTask) {
	if t.value == heap.None {
		return
	}
	t.value = p.deref(t.value)
	switch {
	case t.next > 0 && t.value.IsRecord():
		p.field(t)
	case t.next > 0:
		p.element(t)
	case Width(t.value) == 0:
		p.text = append(p.text, p.scalar(t.value)...)
	default:
		p.open(t)
	}
}

func (p *printer) open(t printTask) {
	w := t.value
	if number, cyclic := p.cycles[w]; number > 0 {
		p.text = fmt.Appendf(p.text, "R%d", number)
		return
	} else if cyclic {
		p.parenthesise(t.place != anywhere)
		p.named++
		p.cycles[w], t.place = p.named, anywhere
		p.text = fmt.Appendf(p.text, "R%d=", p.named)
	}
	if p.options.Depth > 0 && t.depth >= p.options.Depth {
		p.text = append(p.text, ",,,"...)
		return
	}
	t.depth++
	switch {
	case w.IsCons():
		if t.closed = p.endsInNil(w); t.closed {
			p.text = append(p.text, '[')
		} else {
			p.parenthesise(t.place != anywhere)
		}
		p.element(t)
	case p.isInfixPair(w):
		p.parenthesise(t.place == inPair)
		p.field(t)
	default:
		p.text = append(append(p.text, p.scalar(p.Label(w))...), '(')
		p.push(printTask{prefix: ")", value: heap.None})
		p.field(t)
	}
}

func (p *printer) isInfixPair(w Word) bool { return p.IsPair(w) && w.Size() > 1 }

func (p *printer) isCyclic(w Word) bool {
	_, cyclic := p.cycles[w]
	return cyclic
}

func (p *printer) endsInNil(list Word) bool {
	var cycle cycleGuard
	for list.IsCons() && !cycle.revisits(list) {
		if list = p.deref(list.Tail()); p.isCyclic(list) {
			return false
		}
	}
	return list == heap.Nil
}

func (p *printer) tooWide(written int) bool { return p.options.Width > 0 && written >= p.options.Width }

// element writes the head of a list pair and queues its tail.
func (p *printer) element(t printTask) {
	tail := p.deref(t.value.Tail())
	rest := printTask{prefix: "|", value: tail, depth: t.depth, next: t.next + 1, closed: t.closed}
	head := printTask{value: t.value.Head(), place: inConsHead, depth: t.depth}
	if t.closed {
		rest.prefix, head.place = " ", anywhere
	}
	switch {
	case t.closed && tail == heap.Nil:
		rest = printTask{prefix: "]", value: heap.None}
	case !tail.IsCons() || p.isCyclic(tail):
		rest.next = 0
	case p.tooWide(rest.next) && t.closed:
		rest = printTask{prefix: " ,,,]", value: heap.None}
	case p.tooWide(rest.next):
		rest = printTask{prefix: "|,,,", value: heap.None}
	}
	p.push(rest)
	p.push(head)
}

// field writes one field of a record and queues the others.
func (p *printer) field(t printTask) {
	w, i := t.value, t.next
	if p.tooWide(i) {
		p.text = append(p.text, ",,,"...)
		return
	}
	separator, place := " ", anywhere
	if p.isInfixPair(w) {
		separator, place = "#", inPair
	}
	if i+1 < w.Size() {
		p.push(printTask{prefix: separator, value: w, depth: t.depth, next: i + 1})
	}
	// Leading features 1, 2, ... go without saying.
	if shape := p.ShapeOf(w); shape.FeatureAt(0) != heap.Int(1) || shape.FeatureAt(i) != heap.Int(i+1) {
		p.text = append(append(p.text, p.scalar(shape.FeatureAt(i))...), ':')
	}
	p.push(printTask{value: w.Field(i), place: place, depth: t.depth})
}

func (p *printer) scalar(w Word) string {
	switch w {
	case heap.True:
		return "true"
	case heap.False:
		return "false"
	case heap.Unit:
		return "unit"
	}
	switch t := TypeOf(w); t {
	case Coordinator:
		return "<" + SortOf(w).Module() + ">"
	case 0:
		if _, failed := Failure(w); failed {
			return "<Failed>"
		}
		return "_" + DomainText(w)
	case SmallInt, BigInt, Float:
		return p.FormatNumber(w, "~")
	case Atom:
		return syntax.QuoteAtom(p.AtomName(w))
	case OtherName:
		return "<N>"
	case Procedure:
		return p.tagged("P/"+strconv.Itoa(ProcArity(w)), " ", ProcName(w))
	case Coroutine:
		return p.tagged("Coroutine", " ", w.Field(CoroutineName))
	case Class:
		return p.tagged("C", ": ", w.Field(ClassName))
	case Object:
		return p.tagged("O", ": ", w.Field(ObjectClass).Field(ClassName))
	case ByteString:
		return "<ByteString " + strconv.Quote(string(BytesOf(w))) + ">"
	default:
		name := t.String()
		return "<" + string(name[0]-'a'+'A') + name[1:] + ">"
	}
}

func (p *printer) tagged(tag, separator string, name Word) string {
	if text := p.AtomName(name); text != "" {
		return "<" + tag + separator + text + ">"
	}
	return "<" + tag + ">"
}

// DomainText is as in `{0#3 7}`, or empty for a variable that has no domain.
func DomainText(v Word) string {
	_, d := DomainOf(v)
	if d == domain.Empty {
		return ""
	}
	var parts []string
	for _, r := range d.Ranges(nil) {
		if part := strconv.Itoa(r.Lo); r.Lo == r.Hi {
			parts = append(parts, part)
		} else {
			parts = append(parts, part+"#"+strconv.Itoa(r.Hi))
		}
	}
	return "{" + strings.Join(parts, " ") + "}"
}
