package runtime_test

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/oztools/oztools/runtime"
)

func feedOrFail(b *testing.B, m *runtime.Machine, text string) {
	b.Helper()
	if blocked, err := m.Feed(b.Context(), runtime.Source{Path: "bench.oz", Text: text, Line: 1}); err != nil || len(blocked) > 0 {
		b.Fatal(blocked, err)
	}
}

// One operation takes a fact by its first argument. The facts are put back off the clock, so
// that the size stays. With a stride, a large database gets no help from the processor's cache.
// The first fact has an unbound first argument, and must not make the search linear.
func BenchmarkIndexedTake(b *testing.B) {
	const batch = 20_000
	for _, stride := range []int{1, 7919} {
		for _, size := range []int{60_000, 600_000} {
			b.Run(fmt.Sprintf("stride=%d/facts=%d", stride, size), func(b *testing.B) {
				var spent strings.Builder
				m := runtime.New(runtime.Options{Workers: 1, Stdout: &spent, OnFinding: func(f runtime.Finding) { b.Error(f.Message) }})
				feedOrFail(b, m, fmt.Sprintf(`declare Size = %d Db = {Facts.new}
					Spent = {NewCell 0}
					fun {ProcessorTime} {Property.get 'time.user'} + {Property.get 'time.system'} end
					proc {Timed P} Start = {ProcessorTime} in {P} Spent := @Spent + {ProcessorTime} - Start end
					fun {Fact I} p(I * %d mod Size + 1 value) end
					{Facts.assertz Db p(_ default)}
					for I in 1..Size do {Facts.assertz Db p(I value)} end`, size, stride))
				b.ResetTimer()
				for done := 0; done < b.N; done += batch {
					each := fmt.Sprintf("for I in %d..%d do ", done, min(done+batch, b.N)-1)
					feedOrFail(b, m, "{Timed proc {$} "+each+"{Facts.take Db {Fact I} true} end end}")
					b.StopTimer()
					feedOrFail(b, m, each+"{Facts.assertz Db {Fact I}} end")
					b.StartTimer()
				}
				b.StopTimer()
				feedOrFail(b, m, "{Show @Spent}")
				if _, err := m.Close(); err != nil {
					b.Fatal(err)
				}
				milliseconds, err := strconv.ParseFloat(strings.TrimSpace(spent.String()), 64)
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(milliseconds*1e6/float64(b.N), "cpu-ns/op")
			})
		}
	}
}

func benchmarkOnWorkers(b *testing.B, source, want string) {
	path := inTempFile(b, "bench.oz", []byte(source))
	for workers := 1; workers <= 2; workers++ {
		b.Run(fmt.Sprint("workers=", workers), func(b *testing.B) {
			for b.Loop() {
				if got := outputOf(b, runtime.Load, path, runtime.Options{Workers: workers}); got != want {
					b.Fatal(got)
				}
			}
		})
	}
}

func BenchmarkSeparateDatabases(b *testing.B) {
	benchmarkOnWorkers(b, `declare
fun {Churn Db}
   for _ in 1..500 do
      for I in 1..1000 do {Facts.assertz Db p(I I)} end
      for I in 1..1000 do {Facts.take Db p(I I) true} end
   end
   1
end
A = thread {Churn {Facts.new}} end
B = thread {Churn {Facts.new}} end
{Show A + B}`, "2\n")
}

func BenchmarkAndParallelFibonacci(b *testing.B) {
	example, err := os.ReadFile(coordinationExample("fibonacci"))
	if err != nil {
		b.Fatal(err)
	}
	benchmarkOnWorkers(b, strings.NewReplacer("Size = 24", "Size = 35", "Grain = 15", "Grain = 22").Replace(string(example)), "9227465\n")
}
