package runtime_test

import (
	"testing"

	"github.com/oztools/oztools/runtime/internal/oztest"
)

// Each program below takes Steps steps, so one that kept two words for each would pass the limit.
const (
	smallHeap    = 3 << 20
	spacePrelude = `
		declare
		Steps = 400000
		fun lazy {From N} N|{From N+1} end
		fun {Skip Xs N} if N == 0 then Xs.1 else {Skip Xs.2 N-1} end end
		% The limit is checked by the collector, so a loop must make garbage to be measured.
		fun {Less N} {MakeTuple garbage 4}.1 = unit N-1 end
	`
)

func TestConstantSpace(t *testing.T) {
	programs := map[string]string{
		"self call": `fun {F N} if N == 0 then done else {F {Less N}} end end {Show {F Steps}}`,
		"function and procedure": `
			fun {F N} if N == 0 then done else {P {Less N}} end end
			proc {P N ?R} R = {F N} end
			{Show {F Steps}}`,
		"from a handler": `
			fun {F N} if N == 0 then done else try raise {Less N} end catch M then {G M} end end end
			fun {G N} {F N} end
			{Show {F Steps}}`,
		"methods": `
			class C
			   meth init skip end
			   meth send(N $) if N == 0 then done else {self static({Less N} $)} end end
			   meth static(N $) C,send(N $) end
			end
			{Show {{New C init} send(Steps $)}}`,
		"Procedure.apply": `
			proc {P N} if N == 0 then {Show done} else {Procedure.apply P [{Less N}]} end end
			{P Steps}`,
		"library callback":   `{For 1 Steps 1 proc {$ N} _ = {Less N} end} {Show done}`,
		"lazy stream at top": `{Wait {Skip {From 0} Steps}} {Show done}`,
		"named lazy stream":  `Xs = {From 0} {Wait {Skip Xs Steps}} {Show done}`,
		"lazy stream in a thread": `
			local Xs = {From 0} in {Wait thread {Skip Xs Steps} end} end
			{Show done}`,
		"for over a lazy stream": `for X in {From 0} while:X < Steps do skip end {Show done}`,
		"library over a lazy stream": `
			fun lazy {Down N} if N == 0 then nil else N|{Down N-1} end end
			{ForAll {Down Steps} Wait}
			{Wait {FoldL {Down Steps} Max 0}}
			{Show done}`,
		"port": `
			local Requests Server = {NewPort Requests} in
			   thread for Reply in Requests do Reply = unit end end
			   for _ in 1..Steps do {Wait {Send Server $}} end
			end
			{Show done}`,
	}
	for name, program := range programs {
		for _, setting := range []oztest.Setting{{Workers: 1, MaxHeap: smallHeap}, {Seed: 5, MaxHeap: smallHeap}} {
			t.Run(name+"/"+setting.String(), func(t *testing.T) { setting.Run(t, spacePrelude+program).Expect(t, "done\n") })
		}
	}
}

// This shows that TestConstantSpace's limit is tight enough to catch a leak.
func TestGrowingSpaceReachesTheLimit(t *testing.T) {
	for name, program := range map[string]string{
		"frames":      `fun {F N} if N == 0 then 0 else 1 + {F {Less N}} end end {Show {F Steps}}`,
		"kept stream": `Xs = {From 0} {Wait {Skip Xs Steps}} {Show Xs.1}`,
	} {
		if outcome := (oztest.Setting{Workers: 1, MaxHeap: smallHeap}).Run(t, spacePrelude+program); outcome.Status != 4 {
			t.Errorf("%s: status %d, want 4\n%s", name, outcome.Status, outcome.Report())
		}
	}
}

// A minor collection skips a blocked thread whose roots are old. But when a
// surviving variable is bound to a fresh value, the root becomes that value, and is young again.
func TestBlockedThreadKeepsARootThatBecomesYoungAgain(t *testing.T) {
	const program = `
		declare
		Ballast = {List.number 1 50000 1} % with little tenured data, every collection is full
		proc {Churn N} for _ in 1..N do _ = {MakeTuple garbage 1000} end end
		Go
		Seen = for Round in 1..24 collect:Collect do X in
		          {Collect thread {Wait Go} X == fresh([Round Round]) end}
		          {Thread.preempt {Thread.this}}
		          {Churn 130 * (Round mod 12)}
		          X = fresh([Round Round])
		       end
		{Churn 3000}
		Go = unit
		{Show {All Seen fun {$ Same} Same end}#{Length Ballast}}`
	oztest.Setting{Workers: 1}.Run(t, program).Expect(t, "true#50000\n")
}
