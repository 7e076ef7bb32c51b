package tracefile

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/ring"
)

// Bounds on what a reader holds. Each thing held is charged its size and an overhead.
const (
	maxSpanBytes = 64 << 20
	maxSiteBytes = 128 << 20
	overhead     = 256
)

// Reader reads a trace, holding only the events between two barriers.
type Reader struct {
	Header Header
	// Complete says that the trace's last record has been read.
	Complete bool

	in        *bufio.Reader
	offset    int64 // of the record being read
	next      int64 // of the one after it
	err       error // what follows the events in span
	span      merger
	sites     map[uint32]*Site
	quoted    map[Position]*Site
	siteBytes int
	state     []byte
}

// NewReader reads the start of a trace.
func NewReader(in io.Reader) (*Reader, error) {
	r := &Reader{in: bufio.NewReader(in), sites: map[uint32]*Site{}, quoted: map[Position]*Site{}}
	err := r.readHeader()
	if errors.Is(err, io.EOF) {
		err = fmt.Errorf("%w: it ends inside its header", ErrDamaged)
	}
	if err != nil {
		return nil, err
	}
	return r, nil
}

func (r *Reader) readHeader() error {
	const size = len(magic) + 2
	start, err := r.in.Peek(size)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return err
	case len(start) == 0:
		return fmt.Errorf("%w: it is empty", ErrForeign)
	case !bytes.HasPrefix([]byte(magic), start[:min(len(start), len(magic))]):
		return ErrForeign
	}
	if start, err = r.read(size); err != nil {
		return err
	}
	version := binary.LittleEndian.Uint16(start[len(magic):])
	if version > Version {
		return fmt.Errorf("%w: its format is version %d, and this one reads up to %d", ErrNewer, version, Version)
	}
	kind, payload, err := r.readRecord()
	if err != nil {
		return err
	}
	h := &r.Header
	if version == 0 || kind != headerRecord || json.Unmarshal(payload, h) != nil ||
		h.Workers < 1 || h.Workers > maxWorkers || h.SiteBits < 1 || h.SiteBits > 32 {
		return r.damaged("the header makes no sense")
	}
	return nil
}

// read returns io.EOF if there are fewer than size bytes left.
func (r *Reader) read(size int) ([]byte, error) {
	data := make([]byte, size)
	_, err := io.ReadFull(r.in, data)
	if r.next += int64(size); errors.Is(err, io.ErrUnexpectedEOF) {
		err = io.EOF
	}
	return data, err
}

func (r *Reader) readRecord() (kind byte, payload []byte, err error) {
	r.offset = r.next
	frame, err := r.read(frameBytes)
	if err != nil {
		return 0, nil, err
	}
	size := binary.LittleEndian.Uint32(frame[1:])
	if binary.LittleEndian.Uint32(frame[9:]) != checksum(frame[:9]) || size > maxPayload {
		return 0, nil, r.damaged("no record starts there")
	}
	if payload, err = r.read(int(size)); err == nil && binary.LittleEndian.Uint32(frame[5:]) != checksum(payload) {
		err = r.damaged("a record does not match its checksum")
	}
	return frame[0], payload, err
}

func (r *Reader) damaged(why string) error {
	return fmt.Errorf("%w at byte %d: %s", ErrDamaged, r.offset, why)
}

// Next returns the next event and its worker. The error is io.EOF after the last
// whole record, whether or not the trace is complete.
func (r *Reader) Next() (worker int, e ring.Event, err error) {
	for r.span.empty() {
		if r.span.broken {
			return 0, e, fmt.Errorf("%w before byte %d: an event makes no sense", ErrDamaged, r.next)
		}
		if r.err != nil {
			return 0, e, r.err
		}
		r.err = r.readSpan()
		r.span.start(uint(r.Header.SiteBits))
	}
	worker, e = r.span.pop()
	return worker, e, nil
}

// readSpan reads up to a barrier, or as far as memory allows.
func (r *Reader) readSpan() error {
	for held := 0; held < maxSpanBytes; {
		kind, payload, err := r.readRecord()
		if err != nil {
			return err
		}
		switch kind {
		case eventsRecord:
			worker, size := binary.Uvarint(payload)
			if size <= 0 || worker > uint64(r.Header.Workers) {
				return r.damaged("a batch of events has no worker")
			}
			r.span.add(int(worker), payload[size:])
			held += len(payload) + overhead
		case siteRecord:
			if err := r.addSite(payload); err != nil {
				return err
			}
		case stateRecord:
			if !fits(payload) {
				return r.damaged("the state of the run is too large")
			}
			r.state = payload
		case barrierRecord:
			return nil
		case endRecord:
			r.Complete = true
			return io.EOF
		}
	}
	return nil
}

func (r *Reader) addSite(payload []byte) error {
	site := &Site{}
	if json.Unmarshal(payload, site) != nil || min(site.Line, site.Column, site.EndLine, site.EndColumn) < 0 {
		return r.damaged("a source position makes no sense")
	}
	if r.siteBytes += len(payload) + overhead; r.siteBytes > maxSiteBytes {
		return r.damaged("there are too many source positions")
	}
	if site.clip(); site.ID == 0 {
		r.quoted[site.Position] = site
	} else {
		r.sites[site.ID] = site
	}
	return nil
}

// Site returns a site that an event has mentioned, or nil.
func (r *Reader) Site(id uint32) *Site { return r.sites[id] }

// State decodes the last state read, if any, into what a pointer leads to.
func (r *Reader) State(state any) error {
	if r.state == nil {
		return nil
	}
	if json.Unmarshal(r.state, state) != nil {
		return fmt.Errorf("%w: the state of the run makes no sense", ErrDamaged)
	}
	eachPlace(reflect.ValueOf(state), func(p *finding.Place) {
		if site := r.quoted[positionOf(p)]; site != nil {
			p.EndLine, p.EndColumn, p.Source = site.EndLine, site.EndColumn, site.Source
		}
	})
	return nil
}
