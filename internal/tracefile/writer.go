package tracefile

import (
	"encoding/binary"
	"encoding/json"
	"io"
	"reflect"
	"sync"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/ring"
)

// barrierBytes is how much may be written before a barrier is due. A reader holds that much at once.
const barrierBytes = 4 << 20

// Writer writes a trace. It buffers nothing, and after the first error it writes
// nothing more, so a file that was cut short is whole up to its last record.
type Writer struct {
	describe func(site uint32) Site
	encoders []*encoder
	due      chan struct{}

	mu       sync.Mutex
	out      io.Writer
	failed   bool
	unfenced int // bytes of events since the last barrier
	defined  map[uint32]bool
	quoted   map[Position]bool
}

// NewWriter starts a trace. It calls describe once for each site that the trace mentions.
func NewWriter(out io.Writer, header Header, describe func(site uint32) Site) *Writer {
	w := &Writer{out: out, describe: describe, due: make(chan struct{}, 1), defined: map[uint32]bool{0: true}, quoted: map[Position]bool{}}
	for range header.Workers + 1 {
		w.encoders = append(w.encoders, &encoder{siteBits: uint(header.SiteBits)})
	}
	w.write(binary.LittleEndian.AppendUint16([]byte(magic), Version))
	w.writeJSON(headerRecord, header)
	for _, site := range header.Entries {
		w.define(site)
	}
	return w
}

// Events writes a batch of one worker's events. Different workers may call it at once.
func (w *Writer) Events(worker int, events []ring.Event) {
	if len(events) == 0 {
		return
	}
	c := w.encoders[worker]
	record := seal(eventsRecord, c.encode(worker, events))
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, site := range c.fresh {
		w.define(site)
	}
	w.write(record)
	if w.unfenced += len(record); w.unfenced >= barrierBytes {
		select {
		case w.due <- struct{}{}:
		default:
		}
	}
}

// BarrierDue signals when so much has been written that a barrier should follow soon.
func (w *Writer) BarrierDue() <-chan struct{} { return w.due }

// Barrier says that every event so far, of every worker, has been written.
func (w *Writer) Barrier() {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.unfenced > 0 {
		w.unfenced = 0
		w.writeRecord(barrierRecord, nil)
	}
}

// State writes what a pointer leads to as the state of the run, which replaces
// any earlier one. It reports false if that is too large for a reader.
func (w *Writer) State(state any) bool {
	payload, err := json.Marshal(state)
	if err != nil || !fits(payload) {
		return false
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	eachPlace(reflect.ValueOf(state), func(p *finding.Place) {
		if position := positionOf(p); p.Source != "" && !w.quoted[position] {
			w.quoted[position] = true
			w.writeSite(SiteAt(*p))
		}
	})
	w.writeRecord(stateRecord, payload)
	return true
}

// End marks the trace as complete.
func (w *Writer) End() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.writeRecord(endRecord, nil)
}

func (w *Writer) define(id uint32) {
	if !w.defined[id] {
		w.defined[id] = true
		site := w.describe(id)
		site.ID = id
		w.writeSite(site)
	}
}

func (w *Writer) writeSite(site Site) {
	site.clip()
	w.writeJSON(siteRecord, site)
}

func (w *Writer) writeJSON(kind byte, value any) {
	payload, err := json.Marshal(value)
	w.failed = w.failed || err != nil
	w.writeRecord(kind, payload)
}

func (w *Writer) writeRecord(kind byte, payload []byte) {
	w.write(seal(kind, append(make([]byte, frameBytes, frameBytes+len(payload)), payload...)))
}

func (w *Writer) write(data []byte) {
	if !w.failed {
		_, err := w.out.Write(data)
		w.failed = err != nil
	}
}

// seal fills in the frame at the start of a record.
func seal(kind byte, record []byte) []byte {
	payload := record[frameBytes:]
	record[0] = kind
	binary.LittleEndian.PutUint32(record[1:], uint32(len(payload)))
	binary.LittleEndian.PutUint32(record[5:], checksum(payload))
	binary.LittleEndian.PutUint32(record[9:], checksum(record[:9]))
	return record
}
