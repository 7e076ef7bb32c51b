package recording

import (
	"bytes"
	"compress/flate"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
)

// A frame starts with four words: the sizes of its records compressed and plain,
// the checksum of all compressed bytes so far, and the checksum of these three.
// The third shows a lost frame, and the fourth tells a damaged size from a file cut short.
const (
	wordBytes      = 4
	frameHeadBytes = 4 * wordBytes

	// maxExpansion is the most that DEFLATE can do, so a frame cannot claim memory for nothing.
	maxExpansion = 1032
)

var (
	errCutShort = errors.New("the recording ends before its first frame")
	errTooLarge = fmt.Errorf("a recording cannot hold more than %d GB", maxMemory>>30)
)

// damage is an error that says how a recording is spoilt.
type damage string

func (d damage) Error() string { return "the recording is damaged: " + string(d) }

type frameWriter struct {
	out        io.Writer
	compressor *flate.Writer
	frame      bytes.Buffer
	sum        uint32
}

func (w *frameWriter) write(parts ...[]byte) (err error) {
	if w.compressor == nil {
		if w.compressor, err = flate.NewWriter(nil, flate.BestSpeed); err != nil {
			return err
		}
	}
	w.frame.Reset()
	w.frame.Write(make([]byte, frameHeadBytes))
	w.compressor.Reset(&w.frame)
	plain := 0
	for _, part := range parts {
		plain += len(part)
		_, _ = w.compressor.Write(part) // Close reports it
	}
	if err := w.compressor.Close(); err != nil {
		return err
	}
	frame := w.frame.Bytes()
	w.sum = crc32.Update(w.sum, crc32.IEEETable, frame[frameHeadBytes:])
	head := frame[:0]
	for _, word := range []uint32{uint32(len(frame) - frameHeadBytes), uint32(plain), w.sum} {
		head = binary.LittleEndian.AppendUint32(head, word)
	}
	binary.LittleEndian.PutUint32(frame[len(head):], crc32.ChecksumIEEE(head))
	_, err = w.out.Write(frame)
	return err
}

type frameReader struct {
	in         io.Reader
	compressed bytes.Buffer
	sum        uint32
}

// read returns the records of the next frame, or errCutShort if it is not all there.
func (r *frameReader) read(room int64) ([]byte, error) {
	var head [frameHeadBytes]byte
	if _, err := io.ReadFull(r.in, head[:]); err != nil {
		return nil, orCutShort(err)
	}
	word := func(i int) uint32 { return binary.LittleEndian.Uint32(head[i*wordBytes:]) }
	compressed, plain := int64(word(0)), int64(word(1))
	switch {
	case word(3) != crc32.ChecksumIEEE(head[:3*wordBytes]):
		return nil, damage("a checksum is wrong")
	case plain > room || compressed > maxMemory:
		return nil, errTooLarge
	case plain > compressed*maxExpansion:
		return nil, damage("a frame has the wrong size")
	}
	r.compressed.Reset()
	if _, err := io.CopyN(&r.compressed, r.in, compressed); err != nil {
		return nil, orCutShort(err)
	}
	if r.sum = crc32.Update(r.sum, crc32.IEEETable, r.compressed.Bytes()); r.sum != word(2) {
		return nil, damage("a checksum is wrong")
	}
	records, expander := make([]byte, plain), flate.NewReader(&r.compressed)
	if _, err := io.ReadFull(expander, records); err != nil || !atEnd(expander) {
		return nil, damage("a frame has the wrong size")
	}
	return records, nil
}

func atEnd(r io.Reader) bool {
	_, err := io.ReadFull(r, make([]byte, 1))
	return errors.Is(err, io.EOF)
}

func orCutShort(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errCutShort
	}
	return err
}
