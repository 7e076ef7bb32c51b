package export_test

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"flag"
	"hash/crc32"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/oztools/oztools/tracer"
	"github.com/oztools/oztools/tracer/export"
)

var update = flag.Bool("update", false, "rewrite the expected summary and wait graph")

type exporter func(io.Writer, *tracer.Reader) error

// version1 must never be written again: it stands for the traces that users have kept.
func version1(t testing.TB) []byte {
	t.Helper()
	data, err := os.ReadFile("testdata/version1.trace")
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func exported(t *testing.T, write exporter) []byte {
	t.Helper()
	trace, err := tracer.NewReader(bytes.NewReader(version1(t)))
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	if err := write(&out, trace); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestVersion1(t *testing.T) {
	for path, write := range map[string]exporter{"testdata/summary.txt": export.Summary, "testdata/waits.dot": export.WaitGraph} {
		got := exported(t, write)
		if *update {
			if err := os.WriteFile(path, got, 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if want, err := os.ReadFile(path); err != nil || !bytes.Equal(got, want) {
			t.Errorf("not as in %s (%v):\n%s", path, err, got)
		}
	}
}

func TestJSONLinesTellTheStory(t *testing.T) {
	var story []string
	for line := range bytes.Lines(exported(t, export.JSONLines)) {
		var e tracer.Event
		if err := json.Unmarshal(line, &e); err != nil {
			t.Fatal(err)
		}
		story = append(story, strings.Join(strings.Fields(strings.Join([]string{string(e.Kind), e.Thread.Name, e.Object.Name, e.Other.Name}, " ")), " "))
	}
	for _, want := range []string{
		"thread-created thread#2 main", "thread-runnable thread#2", "variable-awaited main Receipt",
		"lock-requested thread#3 Till", "lock-acquired thread#3 Till",
		"lock-requested thread#4 Till", "thread-blocked thread#4 Till thread#3",
		"lock-released thread#3 Till", "thread-woken thread#4 Till thread#3", "port-sent thread#3 Shop",
		"thread-failed thread#4", "variable-needed thread#2 Price#5", "variable-bound thread#2 Receipt",
		"thread-woken main Receipt thread#2", "allocated main", "region-taken main",
		"collection-requested main", "collection-started main", "collection-done main", "thread-ended main",
	} {
		i := slices.Index(story, want)
		if i < 0 {
			t.Fatalf("%q is missing or too early", want)
		}
		story = story[i:]
	}
}

func TestPerfettoArrowsJoinSlices(t *testing.T) {
	var timeline struct {
		TraceEvents []struct {
			Ph      string
			Tid, ID int
		}
	}
	if err := json.Unmarshal(exported(t, export.Perfetto), &timeline); err != nil {
		t.Fatal(err)
	}
	depth, arrows := map[int]int{}, map[int]string{}
	for i, e := range timeline.TraceEvents {
		switch e.Ph {
		case "B":
			depth[e.Tid]++
		case "E":
			if depth[e.Tid]--; depth[e.Tid] < 0 {
				t.Fatalf("record %d ends no slice", i)
			}
		case "s", "f":
			if arrows[e.ID] += e.Ph; depth[e.Tid] == 0 {
				t.Fatalf("the arrow in record %d touches no slice", i)
			}
		}
	}
	for id, ends := range arrows {
		if ends != "sf" {
			t.Errorf("arrow %d has the ends %q", id, ends)
		}
	}
	if len(arrows) < 8 {
		t.Errorf("only %d arrows", len(arrows))
	}
}

func TestPprofReadsTheProfiles(t *testing.T) {
	for top, write := range map[string]exporter{`ms .* Clerk shop.oz:9`: export.BlockProfile, `B .* Stock shop.oz:14`: export.HeapProfile} {
		path := filepath.Join(t.TempDir(), "profile")
		if err := os.WriteFile(path, exported(t, write), 0o666); err != nil {
			t.Fatal(err)
		}
		out, err := exec.CommandContext(t.Context(), "go", "tool", "pprof", "-top", path).CombinedOutput()
		if err != nil || !regexp.MustCompile(`cum%\n.*`+top).Match(out) {
			t.Errorf("the top line is not %q (%v):\n%s", top, err, out)
		}
	}
}

// resealed mends a trace's checksums, so that a mutation reaches what lies behind them.
func resealed(data []byte) []byte {
	const preamble, frame = 12, 13
	data = slices.Clone(data)
	for rest := data[min(preamble, len(data)):]; len(rest) >= frame; {
		size := min(binary.LittleEndian.Uint32(rest[1:]), uint32(len(rest)-frame))
		binary.LittleEndian.PutUint32(rest[5:], crc32.ChecksumIEEE(rest[frame:][:size]))
		binary.LittleEndian.PutUint32(rest[9:], crc32.ChecksumIEEE(rest[:9]))
		rest = rest[frame+size:]
	}
	return data
}

func FuzzTrace(f *testing.F) {
	data := version1(f)
	f.Add(data)
	f.Add(data[:len(data)/2])
	f.Add(data[:2000]) // a short seed fuzzes faster
	f.Add(bytes.ReplaceAll(data, []byte("shop.oz"), []byte(`\u001b[`)))
	f.Add(bytes.ReplaceAll(data, []byte(`"line":10`), []byte(`"line":-1`)))
	f.Add([]byte("declare X"))
	f.Fuzz(func(t *testing.T, data []byte) {
		data = resealed(data)
		for i, write := range []exporter{export.Summary, export.WaitGraph, export.JSONLines, export.Perfetto, export.BlockProfile, export.HeapProfile} {
			trace, err := tracer.NewReader(bytes.NewReader(data))
			if err != nil {
				return
			}
			var out strings.Builder
			_ = write(&out, trace) // damage is expected
			if isText := i < 2; isText && strings.ContainsFunc(out.String(), func(r rune) bool { return r != '\n' && unicode.IsControl(r) }) {
				t.Fatalf("a control character got through:\n%q", out.String())
			}
		}
	})
}
