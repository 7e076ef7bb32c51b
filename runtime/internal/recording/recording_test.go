package recording

import (
	"bytes"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/runtime/internal/lib/outside"
)

const prefixBytes = len(magic) + 2

// filled gives every field a value of its own, so that one the codec forgets is noticed.
func filled[T any]() (value T) {
	n := 0
	var fill func(reflect.Value)
	fill = func(v reflect.Value) {
		n++
		switch {
		case v.CanInt():
			v.SetInt(int64(-n))
		case v.CanUint():
			v.SetUint(uint64(n))
		case v.Kind() == reflect.Bool:
			v.SetBool(true)
		case v.Kind() == reflect.String:
			v.SetString("not UTF-8: \xff\x00" + string(rune(n)))
		case v.Kind() == reflect.Slice:
			v.Set(reflect.MakeSlice(v.Type(), 2, 2))
			fill(v.Index(0))
			fill(v.Index(1))
		default:
			for _, field := range v.Fields() {
				fill(field)
			}
		}
	}
	fill(reflect.ValueOf(&value).Elem())
	return value
}

// sample has four frames: the header, two with steps, and the epilogue.
func sample(t testing.TB) []byte {
	t.Helper()
	var file bytes.Buffer
	w := NewWriter(&file, filled[Header]())
	w.Source("caf\xe9.oz", "{Show '\xe9'}\r\n")
	w.Step(1, 2, 3, nil)
	w.Flush()
	w.Answer(filled[Exchange]())
	w.Step(7, 200, 1, []byte("note"))
	if err := w.End(filled[Epilogue]()); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func mustRead(t testing.TB, file []byte) *Recording {
	t.Helper()
	r, err := Read(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func remaining(c Cursor) (steps []Step) {
	for step, ok := c.Next(); ok; step, ok = c.Next() {
		steps = append(steps, step)
	}
	return steps
}

func TestEveryFieldSurvives(t *testing.T) {
	r := mustRead(t, sample(t))
	got := []any{r.Header, r.Sources, r.Answers, *r.End, remaining(r.Steps())}
	want := []any{
		filled[Header](), map[string]string{"caf\xe9.oz": "{Show '\xe9'}\r\n"}, []Exchange{filled[Exchange]()},
		filled[Epilogue](), []Step{{1, 2, 3, nil}, {7, 200, 1, []byte("note")}},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("read %+v\nwant %+v", got, want)
	}
}

func TestAnyStepsSurvive(t *testing.T) {
	notes := [][]byte{nil, nil, {0}, []byte("note"), make([]byte, batchBytes+1)}
	rapid.Check(t, func(t *rapid.T) {
		var file bytes.Buffer
		var steps []Step
		w := NewWriter(&file, Header{})
		for range rapid.IntRange(0, 50).Draw(t, "steps") {
			s := Step{rapid.Uint64().Draw(t, "thread"), rapid.Uint8().Draw(t, "kind"), rapid.Uint32().Draw(t, "line"), notes[rapid.IntRange(0, len(notes)-1).Draw(t, "note")]}
			steps = append(steps, s)
			if w.Step(s.Thread, s.Kind, s.Line, s.Note); rapid.Bool().Draw(t, "flush") {
				w.Flush()
			}
		}
		err := w.End(Epilogue{})
		r, readErr := Read(&file)
		if err != nil || readErr != nil {
			t.Fatal(err, readErr)
		}
		for i, c := 0, r.Steps(); i < len(steps); i++ {
			if !reflect.DeepEqual(remaining(c), steps[i:]) {
				t.Fatalf("a copy of the cursor at step %d reads other steps", i)
			}
			c.Next()
		}
	})
}

func TestFileCutShortOpensUpToItsLastFrame(t *testing.T) {
	file, steps, opened := sample(t), 0, false
	for size := range file {
		r, err := Read(bytes.NewReader(file[:size]))
		if err != nil {
			if opened {
				t.Fatalf("%d bytes: %v", size, err)
			}
			continue
		}
		n := len(remaining(r.Steps()))
		if r.End != nil || n < steps || n > 0 && len(r.Sources) == 0 || n > 1 && len(r.Answers) == 0 {
			t.Fatalf("%d bytes read as %+v", size, r)
		}
		steps, opened = n, true
	}
	if steps != 2 {
		t.Errorf("without its last byte, the file has %d steps", steps)
	}
}

func TestEveryChangedBitIsNoticed(t *testing.T) {
	file := sample(t)
	for bit := range 8 * len(file) {
		file[bit/8] ^= 1 << (bit % 8)
		if _, err := Read(bytes.NewReader(file)); err == nil {
			t.Fatalf("bit %d went unnoticed", bit)
		}
		file[bit/8] ^= 1 << (bit % 8)
	}
}

// framed makes a file with right checksums, whatever its records.
func framed(t testing.TB, frames ...[]byte) []byte {
	t.Helper()
	file := bytes.NewBufferString(magic + "\x01\x00")
	w := frameWriter{out: file}
	for _, records := range frames {
		if err := w.write(records); err != nil {
			t.Fatal(err)
		}
	}
	return file.Bytes()
}

var emptyHeader = []byte{headerTag, 6, 0, 0, 0, 0, 0, 0}

func TestBadFiles(t *testing.T) {
	step := []byte{stepsTag, 1, 0}
	first, second := len(framed(t, emptyHeader)), len(framed(t, emptyHeader, step))
	for name, c := range map[string]struct {
		file []byte
		want string
	}{
		"empty":        {nil, "not a recording"},
		"source":       {[]byte("{Show 'hello, world'}"), "not a recording"},
		"newer":        {[]byte(magic + "\x02\x00"), "version 2, and this ozdbg reads up to version 1"},
		"no frame":     {sample(t)[:prefixBytes+1], "ends before its first frame"},
		"trailing":     {append(sample(t), 0), "follows its end"},
		"lost frame":   {slices.Delete(framed(t, emptyHeader, step, step), first, second), "checksum"},
		"no header":    {framed(t, step), "out of order"},
		"two headers":  {framed(t, emptyHeader, emptyHeader), "out of order"},
		"unknown tag":  {framed(t, emptyHeader, []byte{99, 0}), "malformed"},
		"half a step":  {framed(t, emptyHeader, []byte{stepsTag, 1, hasThread}), "malformed"},
		"short record": {framed(t, emptyHeader, []byte{sourceTag, 9, 0}), "malformed"},
	} {
		if _, err := Read(bytes.NewReader(c.file)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", name, err, c.want)
		}
	}
}

func TestMemoryIsBounded(t *testing.T) {
	const memory = 1 << 20
	for name, fill := range map[string]func(*Writer){
		"text":  func(w *Writer) { w.Source("a", strings.Repeat("a", memory)) },
		"lists": func(w *Writer) { w.Answer(Exchange{Answer: outside.Answer{Texts: make([]string, memory/100)}}) },
		"records": func(w *Writer) {
			for range memory / 100 {
				w.Answer(Exchange{})
			}
		},
		"steps": func(w *Writer) {
			for range memory {
				w.Step(0, 0, 0, nil)
			}
		},
	} {
		var whole, bounded bytes.Buffer
		free, limited := NewWriter(&whole, Header{}), newWriterWithin(&bounded, Header{}, memory)
		fill(free)
		fill(limited)
		if a, b := free.End(Epilogue{}), limited.End(Epilogue{}); a != nil || !errors.Is(b, errTooLarge) {
			t.Errorf("%s: writing gave %v and %v", name, a, b)
		}
		if _, err := readWithin(&whole, memory); !errors.Is(err, errTooLarge) {
			t.Errorf("%s: reading too much gave %v", name, err)
		}
		if r, err := readWithin(&bounded, memory); err != nil || r.End != nil {
			t.Errorf("%s: what the writer kept cannot be read: %v", name, err)
		}
	}
}

func TestFlushReachesTheFileBeforeTheEnd(t *testing.T) {
	from, to := io.Pipe()
	w := NewWriter(to, Header{})
	w.Step(1, 1, 1, nil)
	w.Flush()
	if err := errors.Join(readMagic(from), readVersion(from)); err != nil {
		t.Fatal(err)
	}
	frames := frameReader{in: from}
	for _, tag := range []byte{headerTag, stepsTag} {
		if records, err := frames.read(maxMemory); err != nil || records[0] != tag {
			t.Fatalf("read %v, %v", records, err)
		}
	}

	full := errors.New("the disk is full")
	from.CloseWithError(full)
	for range 20 * batchBytes {
		w.Step(1, 1, 1, nil)
	}
	for range 2 {
		if err := w.End(Epilogue{}); !errors.Is(err, full) {
			t.Errorf("End returned %v", err)
		}
		w.Source("late", "")
		w.Step(1, 1, 1, nil)
		w.Flush()
	}
}

func TestAnswersComeFromAnyGoroutine(t *testing.T) {
	const askers, each = 4, 20_000
	var file bytes.Buffer
	var group sync.WaitGroup
	w := NewWriter(&file, Header{})
	for asker := range askers {
		group.Go(func() {
			for i := range each {
				w.Answer(Exchange{Request: outside.Request{Handle: asker, Number: int64(i)}})
			}
		})
	}
	for i := range 10 * each {
		w.Step(uint64(i), 1, 1, nil)
	}
	group.Wait()
	if err := w.End(Epilogue{Findings: []finding.Finding{{}}}); err != nil {
		t.Fatal(err)
	}
	r, next := mustRead(t, file.Bytes()), [askers]int64{}
	for _, e := range r.Answers {
		if e.Request.Number != next[e.Request.Handle] {
			t.Fatalf("%+v is out of order", e.Request)
		}
		next[e.Request.Handle]++
	}
	if steps := len(remaining(r.Steps())); len(r.Answers) != askers*each || steps != 10*each {
		t.Errorf("read %d answers and %d steps", len(r.Answers), steps)
	}
}

func TestIs(t *testing.T) {
	dir := t.TempDir()
	for name, content := range map[string][]byte{"yes": sample(t), "newer": []byte(magic + "\x09\x00"), "no": []byte("skip"), "empty": nil} {
		if err := os.WriteFile(filepath.Join(dir, name), content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for name, want := range map[string]bool{"yes": true, "newer": true, "no": false, "empty": false, "missing": false, ".": false} {
		if Is(filepath.Join(dir, name)) != want {
			t.Errorf("Is(%s) is not %v", name, want)
		}
	}
}

// FuzzRead takes its input both as a file and as records, since few mutations pass the checksums.
func FuzzRead(f *testing.F) {
	file := sample(f)
	f.Add(file)
	f.Add(file[:len(file)/2])
	frames := frameReader{in: bytes.NewReader(file[prefixBytes:])}
	var records []byte
	for more, err := frames.read(maxMemory); err == nil; more, err = frames.read(maxMemory) {
		records = append(records, more...)
		f.Add(slices.Clone(records))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, file := range [][]byte{data, framed(t, data)} {
			if r, err := readWithin(bytes.NewReader(file), 1<<24); err == nil {
				remaining(r.Steps())
			}
		}
	})
}

func BenchmarkStep(b *testing.B) {
	w := newWriterWithin(io.Discard, Header{}, math.MaxInt64)
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		w.Step(uint64(i/16%100), uint8(i%5), uint32(i%7), nil)
	}
	if err := w.End(Epilogue{}); err != nil {
		b.Fatal(err)
	}
}
