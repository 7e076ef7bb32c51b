package runtime_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/oztools/oztools/runtime/internal/oztest"
)

// The behaviour of each module is in testdata/coordination, which TestCases runs.

func TestCoordinationHangs(t *testing.T)   { checkArchive(t, "coordination_hangs", false) }
func TestCoordinationHazards(t *testing.T) { checkArchive(t, "coordination_hazards", true) }

func coordinationExample(name string) string {
	return filepath.Join("..", "examples", "coordination", name+".oz")
}

func TestCoordinationExamples(t *testing.T) {
	for name, want := range map[string]string{
		"server":       "a#4\nb#25\nc#81\n",
		"temperature":  "readings(4)\nhighest(25)\n",
		"philosophers": "fed([1 2 3 4 5])\n",
		"fibonacci":    "46368\n",
		"list_sum":     "500500\n",
	} {
		for _, setting := range append(oztest.Settings(), oztest.Setting{Workers: 2, Hazards: true}) {
			if name == "fibonacci" && setting.Stress {
				continue // a collection for each of its calls takes too long
			}
			t.Run(name+"/"+setting.String(), func(t *testing.T) { setting.RunFile(t, coordinationExample(name)).Expect(t, want) })
		}
	}
}

// Under a seed the clock is virtual, so every philosopher has one fork before any delay ends.
func TestPhilosophersDeadlockWithoutTheRoom(t *testing.T) {
	report := oztest.Setting{Seed: 7}.RunFile(t, coordinationExample("philosophers_no_room")).Report()
	for _, words := range []string{"wait for each other", "waits for a fact fork(1) in Forks", "waits for a fact fork(5) in Forks", "let fewer threads compete"} {
		if !strings.Contains(report, words) {
			t.Errorf("the report does not say %q:\n%s", words, report)
		}
	}
}

// Takers of every style compete for the facts. Meanwhile others are served one and terminated
// before they can pick it up: being suspended, they cannot have returned from their take.
const factsUnderStress = `
declare
Db = {Facts.new} Taken Sink = {NewPort Taken}
proc {Spawn P ?T} thread T = {Thread.this} {P} end {Wait T} end
proc {Produce From}
   for I in From..From + Each - 1 do
      if I mod 5 == 0 then {Facts.asserta Db n(I mod 3 I)} else {Facts.assertz Db n(I mod 3 I)} end
   end
end
proc {Take Key} K I in
   if Key \= any then K = Key end
   if {Facts.takeNow Db n(K I)} orelse {Facts.take Db n(K I)} then {Send Sink I} {Take Key} end
end
Victims = for _ in 1..20 collect:Collect do
             Victim = {Spawn proc {$} {Facts.take Db n(_ _) _} end}
             proc {Settle} if {Thread.state Victim} == runnable then {Delay 1} {Settle} end end
          in
             {Settle} {Thread.suspend Victim} {Collect Victim}
          end
Takers = {Spawn proc {$} for n(_ I) in {Facts.takeAll Db n(_ _)} do {Send Sink I} end end}|
         {Map [0 1 2 any any] fun {$ Key} {Spawn proc {$} {Take Key} end} end}
Producers = {Map [0 1 2] fun {$ P} {Spawn proc {$} {Produce P * Each} end} end}
{Wait Taken}
for Victim in Victims do {Thread.terminate Victim} {Thread.resume Victim} end
{ForAll {Append Victims Producers} Thread.join}
{Facts.close Db}
{ForAll Takers Thread.join}
{Send Sink done}
All = {List.takeWhile Taken IsInt}
{Show ({Sort All Value.'<'} == {List.number 0 3 * Each - 1 1})#{Facts.readNow Db _}}
`

func TestNoFactIsLostOrTakenTwice(t *testing.T) {
	for _, setting := range oztest.Settings() {
		each := "5000"
		if setting.Stress {
			each = "60"
		}
		t.Run(setting.String(), func(t *testing.T) {
			setting.Run(t, "declare Each = "+each+factsUnderStress).Expect(t, "true#false\n")
		})
	}
}
