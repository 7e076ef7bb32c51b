package recording

import "encoding/binary"

// input takes fields from untrusted bytes. After a malformed one, all are zero.
type input struct {
	rest      []byte
	malformed bool
}

func (in *input) fail() { *in = input{malformed: true} }

func (in *input) byte() byte {
	if len(in.rest) == 0 {
		in.fail()
		return 0
	}
	b := in.rest[0]
	in.rest = in.rest[1:]
	return b
}

func (in *input) unsigned() uint64 {
	n, size := binary.Uvarint(in.rest)
	if size <= 0 {
		in.fail()
		return 0
	}
	in.rest = in.rest[size:]
	return n
}

func (in *input) signed() int64 {
	zigzag := in.unsigned()
	return int64(zigzag>>1) ^ -int64(zigzag&1)
}

// count reads the number of things to come, each of which takes a byte or more.
func (in *input) count() int {
	n := in.unsigned()
	if n > uint64(len(in.rest)) {
		in.fail()
		return 0
	}
	return int(n)
}

// bytes reads a length and that many bytes, without copying them.
func (in *input) bytes() []byte {
	n := in.count()
	if n == 0 {
		return nil
	}
	data := in.rest[:n:n]
	in.rest = in.rest[n:]
	return data
}
