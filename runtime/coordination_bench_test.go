package runtime_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/oztools/oztools/runtime"
)

func feedOrFail(b *testing.B, m *runtime.Machine, text string) {
	b.Helper()
	if blocked, err := m.Feed(b.Context(), runtime.Source{Text: text}); err != nil || len(blocked) > 0 {
		b.Fatal(blocked, err)
	}
}

// One operation takes a fact by its first argument and puts it back, so that the size stays.
// The keys come in a scattered order, which gives a large database no help from the cache.
func BenchmarkIndexedTake(b *testing.B) {
	for _, size := range []int{60_000, 600_000} {
		b.Run(fmt.Sprint("facts=", size), func(b *testing.B) {
			m := runtime.New(runtime.Options{Workers: 1, OnFinding: func(f runtime.Finding) { b.Error(f.Message) }})
			feedOrFail(b, m, fmt.Sprintf("declare Size = %d Db = {Facts.new} for I in 1..Size do {Facts.assertz Db p(I I)} end {System.gcDo}", size))
			b.ResetTimer()
			feedOrFail(b, m, fmt.Sprintf("for I in 1..%d do K = I * 7919 mod Size + 1 in {Facts.take Db p(K K) true} {Facts.assertz Db p(K K)} end", b.N))
			b.StopTimer()
			if _, err := m.Close(); err != nil {
				b.Fatal(err)
			}
		})
	}
}

func benchmarkOnWorkers(b *testing.B, source, want string) {
	path := saveAs(b, "bench.oz", []byte(source))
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
