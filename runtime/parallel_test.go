package runtime_test

import (
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/oztools/oztools/runtime"
	"github.com/oztools/oztools/runtime/internal/oztest"
)

// TestRaces runs the races of the PAMoz paper. Each program prints how many rounds went wrong.
func TestRaces(t *testing.T) {
	// Every thread walks the same variables, and takes long enough to be stolen.
	const prelude = `
		declare
		Rounds = 20000
		fun {Together Jobs} {Map Jobs fun {$ Job} thread {Job} end end} end
		fun {Count Xs Test} {Length {Filter Xs Test}} end
		fun {Times N X} {Map {List.number 1 N 1} fun {$ _} X end} end
		Xs = {MakeList Rounds}
		Ys = {MakeList Rounds}
	`
	races := map[string]string{
		"two binders": `
			fun {Binder Id}
			   fun {$} {Count Xs fun {$ X} try X = won(Id) true catch failure(...) then false end end} end
			end
			{Show {FoldL {Together {Map {List.number 1 8 1} Binder}} Number.'+' 0} - Rounds}`,
		"maker against rival": `
			fun {Fresh N} if N == 0 then nil else _|{Fresh N-1} end end
			fun {Claim Vs Id Won}
			   case Vs of V|Vr then {Claim Vr Id try V = Id Won+1 catch failure(...) then Won end} else Won end
			end
			fun {Maker N S Won}
			   if N == 0 then S = nil Won else Vs = {Fresh 20} Sr in S = Vs|Sr {Maker N-1 Sr {Claim Vs maker Won}} end
			end
			fun {Rival S Won}
			   if {IsFree S} then {Rival S Won} elsecase S of Vs|Sr then {Rival Sr Won + {Claim [Vs.2.2.2.2.2.2.2.2.1] rival 0}} else Won end
			end
			S
			{Show {FoldL {Together [fun {$} {Rival S 0} end fun {$} {Maker Rounds S 0} end]} Number.'+' 0} - 20*Rounds}`,
		"wait against bind": `
			fun {Waiter} {Count Xs fun {$ X} X \= bound end} end
			fun {Binder} for X in Xs do X = bound end 0 end
			{Show {FoldL {Together {Append {Times 7 Waiter} [Binder]}} Number.'+' 0}}`,
		"lost exchange": `
			Total = {NewCell 0}
			fun {Adder} for _ in 1..Rounds div 8 do Old New in {Exchange Total Old New} New = Old + 1 end unit end
			{ForAll {Together {Times 8 Adder}} Wait}
			{Show @Total - Rounds}`,
		"X=Y against Y=X": `
			fun {Forwards} for X in Xs Y in Ys do X = Y end unit end
			fun {Backwards} for X in Xs Y in Ys do Y = X end unit end
			{ForAll {Together {Flatten {Times 4 [Forwards Backwards]}}} Wait}
			for X in Xs do X = bound end
			{Show {Count Ys IsFree}}`,
	}
	for name, program := range races {
		for _, setting := range []oztest.Setting{{Workers: 8}, {Workers: 8, Stress: true}} {
			t.Run(name+"/"+setting.String(), func(t *testing.T) { setting.Run(t, prelude+program).Expect(t, "0\n") })
		}
	}
}

func TestSpinnersDoNotStarveOthers(t *testing.T) {
	const program = `
		declare
		Stop
		proc {Recur} if {IsFree Stop} then {Recur} end end
		proc {Ping} if {IsFree Stop} then {Pong} end end
		proc {Pong} {Ping} end
		proc {Respawn} if {IsFree Stop} then thread {Respawn} end end end
		proc {Loop} for while:{IsFree Stop} do skip end end
		proc {Apply} if {IsFree Stop} then {Procedure.apply Apply nil} end end
		for Spinner in [Recur Ping Respawn Loop Apply] do thread {Spinner} end end
		thread {Delay 1} Stop = unit end
		{Wait Stop}
		{Show stopped}`
	for _, setting := range oztest.Settings() {
		t.Run(setting.String(), func(t *testing.T) { setting.Run(t, program).Expect(t, "stopped\n") })
	}
}

func TestSeedFixesTheSchedule(t *testing.T) {
	const program = `
		for T in 1..5 do
		   thread for I in 1..20 do {Show T#I} if I == 10 then {Delay T} end end end
		end`
	seeds := map[string]uint64{}
	for seed := uint64(1); seed <= 8; seed++ {
		setting := oztest.Setting{Seed: seed}
		output := setting.Run(t, program).Output
		setting.Run(t, program).Expect(t, output)
		if other, seen := seeds[output]; seen {
			t.Errorf("the seeds %d and %d give one schedule", other, seed)
		}
		seeds[output] = seed
	}
}

func TestOneWorkerIsFirstInFirstOut(t *testing.T) {
	oztest.Setting{Workers: 1}.Run(t, `for I in 1..3 do thread {Show I} end end {Show creator}`).Expect(t, "creator\n1\n2\n3\n")
}

func TestMachinesRunSideBySide(t *testing.T) {
	var outputs [4]strings.Builder
	var machines sync.WaitGroup
	for i := range outputs {
		machines.Go(func() {
			m, err := runtime.Load(filepath.Join("..", "examples", "pipeline.oz"), runtime.Options{Workers: 2, Stdout: &outputs[i]})
			if err != nil {
				t.Error(err)
				return
			}
			if result, err := m.Wait(t.Context()); err != nil || result.Status != 0 {
				t.Errorf("status %d, error %v", result.Status, err)
			}
		})
	}
	machines.Wait()
	for i := range outputs {
		if got := outputs[i].String(); got == "" || got != outputs[0].String() {
			t.Errorf("machine %d printed %q, and the first %q", i, got, outputs[0].String())
		}
	}
}
