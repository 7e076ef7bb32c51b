package lib_test

import (
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/iotest"

	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/lib/outside"
	"github.com/oztools/oztools/runtime/internal/run"
)

// world makes a function into an outside.World.
type world func(outside.Request) outside.Answer

func (w world) Do(r outside.Request) outside.Answer { return w(r) }

// canned gives a fixed answer to each operation.
func canned(answers map[outside.Op]outside.Answer) world {
	return func(r outside.Request) outside.Answer { return answers[r.Op] }
}

// output runs a program on one worker. It returns what it printed, with each finding's message as a line.
func output(t *testing.T, options run.Options, source string) string {
	t.Helper()
	loader := run.NewLoader()
	script, err := loader.Compile(syntax.NewFile("test.oz", []byte(source)), run.Mode{Prompt: true})
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	options.Workers, options.Stdout, options.Stderr = 1, &text, &text
	r := run.New(loader, options)
	r.Start(script, run.Mode{})
	result, err := r.Wait(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range result.Findings {
		text.WriteString(f.Message + "\n")
	}
	return text.String()
}

func expect(t *testing.T, options run.Options, source, want string) {
	t.Helper()
	if got := output(t, options, source); got != want {
		t.Errorf("%s\nprinted %q\n   want %q", source, got, want)
	}
}

func needsUnixShell(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the commands are for sh")
	}
}

const textFile = "declare class TextFile from Open.file Open.text end\n"

func TestCalendar(t *testing.T) {
	// 23:30:05 UTC on Thursday 29 February 2024, seen from two hours further east.
	clock := canned(map[outside.Op]outside.Answer{outside.Clock: {Time: outside.Time{Unix: 1709249405, Offset: 7200, Summer: true}}})
	expect(t, run.Options{Outside: clock}, "{ForAll [OS.time OS.gmTime OS.localTime Time.time] proc {$ F} {Show {F}} end}", `1709249405
time(hour:23 isDst:0 mDay:29 min:30 mon:1 sec:5 wDay:4 yDay:59 year:124)
time(hour:1 isDst:1 mDay:1 min:30 mon:2 sec:5 wDay:5 yDay:60 year:124)
5189405
`)
}

func TestWindowsLineEnds(t *testing.T) {
	dir := t.TempDir()
	host := outside.NewHost(dir, iotest.OneByteReader(strings.NewReader("typed\r\n")))
	windows := world(func(r outside.Request) outside.Answer {
		if r.Op == outside.Platform {
			return outside.Answer{Texts: []string{"windows", "amd64"}}
		}
		return host.Do(r)
	})
	expect(t, run.Options{Outside: windows}, textFile+`
		{{New TextFile init(name:f flags:[write create text])} putS(a)}
		{Show {{New TextFile init(name:f flags:[read text])} read(list:$ size:2)}}
		{Show {{New TextFile init(name:f)} read(list:$)}}
		{Show {StringToAtom {{New TextFile init(name:stdin)} getS($)}}}
		{Show {Property.get 'platform.name'}}`, "[97 10]\n[97 13 10]\ntyped\n'win32-x86_64'\n")
}

func TestStandardInputIsDecodedAcrossReadsAndSharedByObjects(t *testing.T) {
	stdin := iotest.OneByteReader(strings.NewReader("é€\n\xe9x\nlast\xe2"))
	expect(t, run.Options{Stdin: stdin}, textFile+`
		fun {In} {New TextFile init(name:stdin)} end
		{Show {{In} read(list:$ size:100)}}
		for _ in 1..4 do {Show {{In} getS($)}} end`, "[233]\n[8364]\n[233 120]\n[108 97 115 116 226]\nfalse\n")
}

func TestInputHoldsNoWorkerAndOutlivesItsReader(t *testing.T) {
	stdin, keyboard := io.Pipe()
	host := outside.NewHost("", stdin)
	typist := world(func(r outside.Request) outside.Answer {
		if r.Op == outside.PID {
			go func() { _, _ = io.WriteString(keyboard, "kept\n") }()
		}
		return host.Do(r)
	})
	expect(t, run.Options{Outside: typist}, textFile+`
		In = {New TextFile init(name:stdin)}
		Reader
		thread Reader = {Thread.this} {In getS(_)} {Show unreachable} end
		for until:{Thread.state Reader} == blocked do {Delay 1} end
		{Thread.terminate Reader}
		_ = {OS.getPID}
		{System.showInfo {In getS($)}}`, "kept\n")
}

func TestMachinesKeepTheirOwnDirectoryAndEnvironment(t *testing.T) {
	needsUnixShell(t)
	dir := t.TempDir()
	before, _ := os.Getwd()
	expect(t, run.Options{Dir: dir}, `
		{OS.mkDir sub ['S_IRWXU']} {OS.chDir sub} {OS.putEnv 'OZ_GREETING' hello}
		{{New Open.file init(name:unclosed flags:[write create])} write(vs:"from the file\n")}
		{Show before}
		{Show {OS.system "echo $OZ_GREETING; cat unclosed; exit 7"}}
		{Show {OS.system "echo complaint >&2; kill -9 $$"}}`, "before\nhello\nfrom the file\n7\ncomplaint\n137\n")
	if after, _ := os.Getwd(); after != before || os.Getenv("OZ_GREETING") != "" {
		t.Error("the program changed the process")
	}
	if text, err := os.ReadFile(filepath.Join(dir, "sub", "unclosed")); string(text) != "from the file\n" {
		t.Errorf("the file that was left open holds %q: %v", text, err)
	}
}

func TestCommandsAndNamedPipesHoldNoWorker(t *testing.T) {
	needsUnixShell(t)
	expect(t, run.Options{Dir: t.TempDir()}, `
		0 = {OS.system "mkfifo pipe"}
		thread F = {New Open.file init(name:pipe flags:[write])} in {F write(vs:"piped\n")} {F close} end
		{Show {OS.system "cat pipe"}}`, "piped\n0\n")
}

func TestCommandOutputIsWholeButBackgroundJobsAreNotAwaited(t *testing.T) {
	needsUnixShell(t)
	got := output(t, run.Options{}, `_ = {OS.system "(while echo >&2; do sleep 1; done) & head -c 1000000 /dev/zero"}`)
	if n := strings.Count(got, "\x00"); n != 1000000 {
		t.Errorf("got %d bytes", n)
	}
}

// A replay needs no more than the answers, and they survive being written down.
func TestAnswersAloneRepeatARun(t *testing.T) {
	needsUnixShell(t)
	const source = textFile + `
		{OS.srand 0}
		{Show [{OS.rand} {OS.getPID} {Time.time} {OS.tmpnam} {OS.getCWD} {Property.get time} {Property.get gc}]}
		F = {New TextFile init(name:notes flags:[read write create])}
		{F putS({{New TextFile init(name:stdin)} getS($)})}
		{Show {OS.system "cat notes; echo $$"}#{OS.stat notes}}
		{Show {Compiler.virtualStringToValue "\\insert notes"}}
		{OS.unlink missing}`
	type exchange struct {
		Request outside.Request
		Answer  outside.Answer
	}
	var mu sync.Mutex
	var recording []exchange
	host := outside.NewHost(t.TempDir(), strings.NewReader("typed\n"))
	want := output(t, run.Options{Outside: world(func(r outside.Request) outside.Answer {
		answer := host.Do(r)
		mu.Lock()
		defer mu.Unlock()
		recording = append(recording, exchange{r, answer})
		return answer
	})}, source)
	if !strings.HasSuffix(want, "\ntyped\ncannot delete `missing`: No such file or directory\n") {
		t.Fatal(want)
	}

	var replay []exchange
	if text, err := json.Marshal(recording); err != nil || json.Unmarshal(text, &replay) != nil || !reflect.DeepEqual(replay, recording) {
		t.Fatalf("the recording does not survive JSON: %v", err)
	}
	expect(t, run.Options{Outside: world(func(r outside.Request) outside.Answer {
		mu.Lock()
		defer mu.Unlock()
		if len(replay) == 0 || replay[0].Request.Op != r.Op {
			t.Errorf("the replay departs at %+v", r)
			return outside.Answer{}
		}
		answer := replay[0].Answer
		replay = replay[1:]
		return answer
	})}, source, want)
	if !slices.ContainsFunc(recording, func(e exchange) bool { return e.Request.Op == outside.Shutdown }) {
		t.Error("the world was not told that the run is over")
	}
}

func TestEndlessInputReachesTheHeapLimit(t *testing.T) {
	options := run.Options{Outside: canned(map[outside.Op]outside.Answer{outside.Read: {Data: make([]byte, 1<<16)}})}
	options.MaxHeap = 16 << 20
	if got := output(t, options, "_ = {OS.read 0 all _ nil}"); !strings.Contains(got, "larger than the heap") {
		t.Error(got)
	}
}
