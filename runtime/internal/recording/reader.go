package recording

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
)

// Is reports whether the file at path starts as a recording does. It opens only
// a regular file, since looking into a pipe would use up its first bytes.
func Is(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }() // it was only read
	return readMagic(file) == nil
}

// Read reads and checks a whole recording. One that was cut short is read up to
// its last whole frame, and has no End.
func Read(r io.Reader) (*Recording, error) { return readWithin(r, maxMemory) }

func readWithin(r io.Reader, memory int64) (*Recording, error) {
	in := bufio.NewReader(r)
	if err := readMagic(in); err != nil {
		return nil, err
	}
	if err := readVersion(in); err != nil {
		return nil, err
	}
	frames := frameReader{in: in}
	p := parser{Recording: &Recording{Sources: map[string]string{}}, fields: codec{room: memory}}
	for p.End == nil {
		records, err := frames.read(p.fields.room)
		if errors.Is(err, errCutShort) && p.started {
			return p.Recording, nil
		} else if err != nil {
			return nil, err
		}
		if err := p.parseFrame(records); err != nil {
			return nil, err
		}
	}
	if !atEnd(in) {
		return nil, damage("something follows its end")
	}
	return p.Recording, nil
}

func readMagic(in io.Reader) error {
	start, err := io.ReadAll(io.LimitReader(in, int64(len(magic))))
	if err == nil && string(start) != magic {
		return errors.New("not a recording; `ozdbg run --record FILE` makes one")
	}
	return err
}

func readVersion(in io.Reader) error {
	var version uint16
	switch err := binary.Read(in, binary.LittleEndian, &version); {
	case err != nil:
		return orCutShort(err)
	case version == 0:
		return damage("it has no version")
	case version > Version:
		return fmt.Errorf("the recording is of version %d, and this ozdbg reads up to version %d; use a newer ozdbg", version, Version)
	}
	return nil
}

// parser fills a recording from records.
type parser struct {
	*Recording
	fields  codec
	started bool // the header has been read
}

func (p *parser) parseFrame(records []byte) error {
	for in := (input{rest: records}); len(in.rest) > 0; {
		tag, body := in.byte(), in.bytes()
		if p.started == (tag == headerTag) || p.End != nil {
			return damage("its records are out of order")
		}
		p.started = true
		p.fields.room -= itemMemory + int64(len(body))
		wellFormed := !in.malformed && p.parseRecord(tag, body)
		if p.fields.room < 0 {
			return errTooLarge
		} else if !wellFormed {
			return damage("a record is malformed")
		}
	}
	return nil
}

func (p *parser) parseRecord(tag byte, body []byte) (wellFormed bool) {
	in := input{rest: body}
	p.fields.in = &in
	switch tag {
	case headerTag:
		p.fields.header(&p.Header)
	case sourceTag:
		var path, content string
		p.fields.source(&path, &content)
		p.Sources[path] = content
	case answerTag:
		p.Answers = append(p.Answers, Exchange{})
		p.fields.exchange(&p.Answers[len(p.Answers)-1])
	case stepsTag:
		p.steps = append(p.steps, body)
		return wellFormedSteps(body)
	case epilogueTag:
		p.End = new(Epilogue)
		p.fields.epilogue(p.End)
	default:
		return false
	}
	return !in.malformed && len(in.rest) == 0
}
