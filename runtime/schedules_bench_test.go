package runtime_test

import (
	"flag"
	"io"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/oztools/oztools/runtime"
	"github.com/oztools/oztools/runtime/internal/lib/outside"
)

var programsFlag = flag.String("programs", "", "a folder of Oz programs for the benchmarks, in place of their own")

func benchmarkPrograms(b *testing.B, own string) []string {
	if *programsFlag != "" {
		return programsIn(b, *programsFlag)
	}
	return programsIn(b, own)
}

// BenchmarkExplore reports the geometric mean and the least of the programs' rates.
func BenchmarkExplore(b *testing.B) {
	var rates []float64
	for b.Loop() {
		for _, program := range benchmarkPrograms(b, "testdata/cases/healthy") {
			result := explore(b, program, runtime.ExploreOptions{Runs: 5000, Time: time.Second})
			rates = append(rates, float64(result.Runs)/result.Elapsed.Seconds())
		}
	}
	b.ReportMetric(geometricMean(rates), "schedules/s")
	b.ReportMetric(slices.Min(rates), "least_schedules/s")
}

// BenchmarkRecord reports the time of a recorded run over that of a plain one, each the best of
// its rounds: by the clock, and in CPU time, which a busy machine disturbs less. -cpu sets the workers.
func BenchmarkRecord(b *testing.B) {
	programs := benchmarkPrograms(b, "../bench/programs")
	plain, recorded := make([]timings, len(programs)), make([]timings, len(programs))
	for b.Loop() {
		for i, program := range programs {
			plain[i].measure(b, program, nil)
			recorded[i].measure(b, program, io.Discard)
		}
	}
	var costs, cpuCosts []float64
	for i, program := range programs {
		costs = append(costs, slices.Min(recorded[i].clock)/slices.Min(plain[i].clock))
		cpuCosts = append(cpuCosts, slices.Min(recorded[i].cpu)/slices.Min(plain[i].cpu))
		b.ReportMetric(cpuCosts[i], nameOf(program)+"_cpu_cost")
	}
	b.ReportMetric(geometricMean(costs), "record_cost")
	b.ReportMetric(geometricMean(cpuCosts), "record_cpu_cost")
}

type timings struct{ clock, cpu []float64 }

func (t *timings) measure(b *testing.B, program string, record io.Writer) {
	host := outside.NewHost("", nil)
	usage := func() int64 {
		return host.Do(outside.Request{Op: outside.Usage, Name: "user"}).Number + host.Do(outside.Request{Op: outside.Usage, Name: "system"}).Number
	}
	start, used := time.Now(), usage()
	if _, err := observe(b, runtime.Load, program, runtime.Options{Record: record}); err != nil {
		b.Fatal(err)
	}
	t.clock, t.cpu = append(t.clock, time.Since(start).Seconds()), append(t.cpu, float64(max(usage()-used, 1)))
}

func geometricMean(values []float64) float64 {
	sum := 0.0
	for _, value := range values {
		sum += math.Log(value)
	}
	return math.Exp(sum / float64(len(values)))
}
