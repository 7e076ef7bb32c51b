package debugger_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/oztools/oztools/runtime/debugger"
)

// Three cooks use every module, while collections move what they wait in.
const kitchen = `declare
Orders = {Facts.new} Served = {Facts.new} Seats = {Semaphore.new 2} Main = {Thread.this}
Till = {Mutex.new} Paid = {Condition.new Till} Takings = {NewCell 0}
proc {Churn N} _ = {List.number 1 N 1} {System.gcDo} end
fun {Count N} {Count N + {Coroutine.yield N}} end
Tickets = {Coroutine.create Count}
proc {Cook} Dish Price in
   if {Facts.take Orders dish(Dish Price)} then %@take
      {Semaphore.acquire Seats}
      {Churn 300} %@churn
      {Delay Price mod 3} %@delay
      {Mutex.acquire Till} %@acquire
      Takings := @Takings + Price
      {Facts.assertz Served Dish#{Coroutine.activate Tickets 1}}
      {Delay 1}
      {Condition.broadcast Paid}
      {Mutex.release Till}
      {Semaphore.release {Semaphore.named spare}}
      {Semaphore.release Seats}
      {Mailbox.send Main Dish}
      {Cook} %@again
   end
end
proc {Audit}
   {Mutex.acquire Till}
   for until:@Takings == 300 do {Condition.wait Paid} end
   {Mutex.release Till}
   {Mailbox.produce {Length {Facts.readAll Served _}}}
end
Staff = {Map [Audit Cook Cook Cook] fun {$ P} T in thread T = {Thread.this} {P} end T end}
for I in 1..24 do {Facts.assertz Orders dish(I I)} end
for _ in 1..24 do
   {Show {Mailbox.consume}} %@consume
end
{Facts.close Orders} {Facts.close Served}
Audited = {Mailbox.receive Staff.1}
{ForAll Staff Thread.join}
{Show Audited#@Takings#{Semaphore.value {Semaphore.named spare}}} %@last
`

// kitchenState adds what each coordinator holds, and who waits in it.
func (u *user) kitchenState() string {
	state := u.state()
	for _, name := range []string{"Orders", "Served", "Seats", "Till", "Paid", "Tickets", "Main"} {
		state += fmt.Sprintln(name, u.children(must(u.Evaluate(debugger.Expression{Text: name})).Ref))
	}
	return state
}

func (u *user) closesTheKitchen() {
	u.Helper()
	u.breakAt()
	u.same(*u.move(debugger.Continue).isAt("exit").exit, debugger.Exit{})
	u.same(strings.Count(u.output[debugger.Stdout], "\n"), 25)
	u.mentions(u.output[debugger.Stdout], "\n24#300#25\n")
	u.same(u.output[debugger.Log], "")
}

func inEachKitchen(t *testing.T, test func(u *user)) {
	for seed := range uint64(3) {
		kind := []string{"default", "seeded", "recorded"}[seed]
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			switch kind {
			case "seeded":
				test(launchWith(t, kitchen, debugger.Config{Seed: &seed}))
			case "recorded":
				test(recorded(t, kitchen))
			default:
				test(launch(t, kitchen))
			}
		})
	}
}

func TestStepsBackRestoreCoordinators(t *testing.T) {
	t.Parallel()
	inEachKitchen(t, func(u *user) {
		must(u.SetLineBreakpoints(u.path, []debugger.BreakpointSpec{{Line: lineOf(u.path, "churn"), Hits: "9"}}))
		u.move(debugger.Continue).breakAt()
		var states []string
		for ; u.where() != "again"; u.move(debugger.StepOver) {
			states = append(states, u.kitchenState())
		}
		for n, want := range slices.Backward(states) {
			if got := u.move(debugger.StepBack).kitchenState(); got != want {
				u.Fatalf("back at step %d (%+v):\n%s\nwant\n%s", n, u.stop, got, want)
			}
		}
		u.closesTheKitchen()
	})
}

// The breakpoints are on instructions that block, and each try after the first must pass unseen in both directions.
func TestReverseContinueRestoresCoordinators(t *testing.T) {
	t.Parallel()
	inEachKitchen(t, func(u *user) {
		u.breakAt("last")
		u.move(debugger.Continue).breakAt("take", "delay", "acquire", "consume")
		var states []string
		for range 16 {
			states = append(states, u.move(debugger.ReverseContinue).kitchenState())
		}
		for n, want := range slices.Backward(states[:len(states)-1]) {
			if got := u.move(debugger.Continue).kitchenState(); got != want {
				u.Fatalf("at stop %d from the end (%+v):\n%s\nwant\n%s", n, u.stop, got, want)
			}
		}
		u.closesTheKitchen()
	})
}

func TestAWaitThatBeganOnTheWayBackIsNotHitAgain(t *testing.T) {
	u := stoppedAt(t, `declare Go = {Semaphore.new 0}
thread
   {Semaphore.acquire Go} %@acquire
   {Show woken} %@woken
end
{Delay 1}
{Semaphore.release Go} %@release
{Delay 1}
{Show last} %@last
`, "last")
	u.breakAt("acquire", "release")
	u.move(debugger.ReverseContinue).isAt("release").breakAt("acquire", "woken")
	u.move(debugger.Continue).isAt("woken")
}

func TestGoingBackFromAMutexDeadlock(t *testing.T) {
	u := launch(t, `declare
A = {Mutex.new} B = {Mutex.new}
proc {Both First Second}
   {Mutex.acquire First} %@first
   {Delay 5}
   {Mutex.acquire Second} %@second
end
thread {Both A B} end
{Delay 1} {Both B A}
`)
	u.mentions(u.move(debugger.Continue).stop.Description, "wait for each other")
	u.breakAt("first")
	u.same(u.move(debugger.ReverseContinue).isAt("first").watch("First"), "<Mutex held by no thread>")
	u.same(u.watch("Second"), "<Mutex held by Both#2>")
	u.breakAt()
	u.mentions(u.move(debugger.Continue).isAt("second").stop.Description, "wait for each other")
}

func TestOriginOfWhatAFactBound(t *testing.T) {
	u := stoppedAt(t, `declare
Db = {Facts.new} N
thread {Delay 1} {Facts.assertz Db n(4)} end
{Facts.take Db n(N) true} %@take
{Show N} %@show
`, "show")
	u.origin("N").isAt("take")
	u.finishes(0, "4\n")
}
