package lsp_test

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"time"

	"go.lsp.dev/protocol"

	"github.com/oztools/oztools/internal/gcpace"
	"github.com/oztools/oztools/lsp/internal/lsptest"
)

// twentyLines is a sample of ordinary code. Each copy has names of its own, and uses the last one's.
const twentyLines = `   %% Adds up the weights of a list, in step %[1]d.
   fun {Total%[1]d Xs Start}
      case Xs
      of nil then Start
      [] item(weight:W ...)|Rest then {Total%[1]d Rest Start + W}
      end
   end
   class Counter%[1]d
      attr count:0
      meth add(N) count := @count + N end
      meth get($) @count end
   end
   proc {Serve%[1]d Requests}
      for Request in Requests do
         Sum = {Total%[2]d {List.map Request.items fun {$ X} item(weight:X * 2) end} 0}
      in
         thread Request.reply = Sum end
         {System.showInfo "served " # Sum}
      end
   end
`

// generatedModule returns a functor whose last line but one is where the benchmarks type.
func generatedModule(lines int, imports string) string {
	var text strings.Builder
	fmt.Fprintf(&text, "functor\nimport System %s\nexport Total0", imports)
	for i := range lines / 20 {
		fmt.Fprintf(&text, " Counter%[1]d Serve%[1]d", i)
	}
	text.WriteString("\ndefine\n")
	for i := range lines / 20 {
		fmt.Fprintf(&text, twentyLines, i, max(i-1, 0))
	}
	return text.String() + "   _ = Total0\nend\n"
}

// generatedPieces returns the same code as interactive text, with a `declare` every twenty lines.
func generatedPieces(lines int) string {
	var text strings.Builder
	for i := range lines / 20 {
		fmt.Fprintf(&text, "declare"+twentyLines, i, max(i-1, 0))
	}
	return text.String() + "   _ = Total0\n"
}

const tenLinesOfMethods = `   %% Takes a deposit, in step %[1]d.
   meth deposit%[1]d(Amount ?Receipt)
      Old = @balance
   in
      balance := Old + Amount
      if Amount > 100 then thread {self audit%[1]d(Old [Amount] Receipt)} end
      else Receipt = receipt(before:Old after:@balance) end
   end
   meth audit%[1]d(Old Amounts $)
      audited({FoldL Amounts fun {$ Sum X} Sum + X end Old}) end
`

// generatedClass returns one class, in whose last method the benchmarks type.
func generatedClass(lines int) string {
	var text strings.Builder
	text.WriteString("declare\nfun {Total0 Xs} Xs end\nclass Account\n   attr balance:0\n")
	for i := range lines / 10 {
		fmt.Fprintf(&text, tenLinesOfMethods, i)
	}
	return text.String() + "   meth init\n      _ = Total0\n   end\nend\n"
}

// startAsCommand starts a server with the collector paced as the ozls command has it.
func startAsCommand(b *testing.B, config lsptest.Config) *lsptest.Client {
	b.Cleanup(gcpace.Start())
	config.Rested = gcpace.CollectEarly
	return lsptest.Start(b, config)
}

// benchmarkTyping makes an edit, awaits an answer, and reports the 95th percentile of the two together.
func benchmarkTyping(b *testing.B, typed string, answer func(c *lsptest.Client, cursor int)) {
	for _, file := range []struct{ name, text string }{
		{"1000", generatedModule(1000, "")}, {"10000", generatedModule(10_000, "")}, {"100000", generatedModule(100_000, "")},
		{"10000-pieces", generatedPieces(10_000)}, {"10000-class", generatedClass(10_000)},
	} {
		b.Run(file.name, func(b *testing.B) {
			text := file.text
			c := startAsCommand(b, lsptest.Config{})
			c.Open("big.oz", text)
			awaitMessages(c, "big.oz")
			at := strings.LastIndex(text, "_ = Total0")
			var times []time.Duration
			for b.Loop() {
				start := time.Now()
				c.Edit("big.oz", at, at, typed+" ")
				answer(c, at+len(typed))
				times = append(times, time.Since(start))

				b.StopTimer()
				c.Edit("big.oz", at, at+len(typed)+1, "")
				awaitMessages(c, "big.oz")
				b.StartTimer()
			}
			reportPercentiles(b, times)
		})
	}
}

func BenchmarkEditToDiagnostics(b *testing.B) {
	for _, edit := range []struct{ name, typed string }{{"dataflow", "local X in {Wait X} end"}, {"undeclared", "_ = Totl1"}, {"unclosed", "if true then"}} {
		b.Run(edit.name, func(b *testing.B) {
			benchmarkTyping(b, edit.typed, func(c *lsptest.Client, _ int) {
				if len(c.Diagnostics("big.oz")) == 0 {
					c.T.Fatal("no diagnostic")
				}
			})
		})
	}
}

func BenchmarkEditToCompletion(b *testing.B) {
	for _, edit := range []struct{ name, typed string }{{"name", "_ = Tot"}, {"unclosed", "{List.ma"}} {
		b.Run(edit.name, func(b *testing.B) {
			benchmarkTyping(b, edit.typed, func(c *lsptest.Client, cursor int) {
				complete(c, cursor)
			})
		})
	}
}

// BenchmarkCompletion is of a text that has been parsed already.
func BenchmarkCompletion(b *testing.B) {
	text := generatedModule(10_000, "")
	c := startAsCommand(b, lsptest.Config{})
	c.Open("big.oz", text)
	awaitMessages(c, "big.oz")
	var times []time.Duration
	for b.Loop() {
		start := time.Now()
		complete(c, strings.LastIndex(text, "al0"))
		times = append(times, time.Since(start))
	}
	reportPercentiles(b, times)
}

func complete(c *lsptest.Client, cursor int) []protocol.CompletionItem {
	var list protocol.CompletionList
	c.Call(protocol.MethodTextDocumentCompletion, &protocol.TextDocumentPositionParams{
		TextDocument: c.Document("big.oz"), Position: c.Mapper("big.oz").Position(int32(cursor)),
	}, &list)
	if len(list.Items) == 0 {
		c.T.Fatal("no completion")
	}
	return list.Items
}

func reportPercentiles(b *testing.B, times []time.Duration) {
	slices.Sort(times)
	b.ReportMetric(times[len(times)/2].Seconds()*1000, "p50-ms")
	b.ReportMetric(times[len(times)*95/100].Seconds()*1000, "p95-ms")
}

// BenchmarkIndexWorkspace runs from the adding of a folder of 500-line modules until all are
// checked and their symbols searched. The memory is all that the process then has from the system.
func BenchmarkIndexWorkspace(b *testing.B) {
	for _, lines := range []int{10_000, 100_000, 1_000_000} {
		b.Run(fmt.Sprint(lines), func(b *testing.B) {
			files := map[string]string{"z.oz": "{Show Last}"}
			for i := range lines / 500 {
				files[fmt.Sprintf("M%d.oz", i)] = generatedModule(500, fmt.Sprintf("M%d", max(i-1, 0)))
			}
			c := startAsCommand(b, lsptest.Config{Files: files, NoFolder: true})
			folders := []protocol.WorkspaceFolder{{URI: c.URI(".")}}
			change := func(event protocol.WorkspaceFoldersChangeEvent) {
				c.Notify(protocol.MethodWorkspaceDidChangeWorkspaceFolders, &protocol.DidChangeWorkspaceFoldersParams{Event: event})
			}
			var memory runtime.MemStats
			for b.Loop() {
				change(protocol.WorkspaceFoldersChangeEvent{Added: folders})
				awaitMessages(c, "z.oz", "Last")
				c.Call(protocol.MethodWorkspaceSymbol, &protocol.WorkspaceSymbolParams{Query: "Serve24"}, nil)

				b.StopTimer()
				runtime.ReadMemStats(&memory)
				change(protocol.WorkspaceFoldersChangeEvent{Removed: folders})
				awaitMessages(c, "z.oz")
				debug.FreeOSMemory()
				b.StartTimer()
			}
			b.ReportMetric(float64(memory.Sys-memory.HeapReleased)/(1<<20), "MB")
		})
	}
}

func TestCompletionStraightAfterAnEditToALargeFile(t *testing.T) {
	text := generatedModule(1000, "")
	c := lsptest.Start(t, lsptest.Config{})
	c.Open("big.oz", text)
	awaitMessages(c, "big.oz")
	at := strings.Index(text, "thread Request.reply")
	for _, step := range []struct{ typed, first string }{{"{Serve49", "Serve49"}, {" Req", "Request"}} {
		c.Edit("big.oz", at, at, step.typed)
		at += len(step.typed)
		c.Edit("big.oz", at, at, " ")
		if got := complete(c, at)[0].Label; got != step.first {
			t.Errorf("after %q, the first candidate is %s", step.typed, got)
		}
		awaitMessages(c, "big.oz", "has no")
	}
}
