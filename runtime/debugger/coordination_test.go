package debugger_test

import (
	"testing"

	"github.com/oztools/oztools/runtime/debugger"
)

func TestHoldersAndWaiters(t *testing.T) {
	u := stoppedAt(t, `declare
Db = {Facts.new} Seats = {Semaphore.new 0} Door = {Mutex.new} Main = {Thread.this}
Inner = {Mutex.new} Bell = {Condition.new Inner}
proc {Taker} {Facts.take Db job(2) _} end
proc {Sitter} {Semaphore.acquire Seats} end
proc {Knocker} {Mutex.acquire Door} end
proc {Sleeper} {Mutex.acquire Inner} {Condition.wait Bell} end
proc {Joiner} {Thread.join Main} end
proc {Receiver} {Mailbox.receive Main _} end
proc {Start P} T
   proc {Settle} if {Thread.state T} == runnable then {Delay 1} {Settle} end end
in
   {P T} {Settle}
end
{Mutex.acquire Door} {Facts.assertz Db job(1)} {Mailbox.send Main hello}
{Start proc {$ T} thread T = {Thread.this} {Taker} end end}
{Start proc {$ T} thread T = {Thread.this} {Sitter} end end}
{Start proc {$ T} thread T = {Thread.this} {Knocker} end end}
{Start proc {$ T} thread T = {Thread.this} {Sleeper} end end}
{Start proc {$ T} thread T = {Thread.this} {Joiner} end end}
{Start proc {$ T} thread T = {Thread.this} {Receiver} end end}
{Show [Db Seats Door Bell Main]} %@parked
`, "parked")
	name := func(procedure string) string { return u.thread(procedure).Name }
	parts := func(text string) string { return u.children(must(u.evaluate(text, false)).Ref) }
	u.same(u.watch("Db"), "<Facts of 1>")
	u.mentions(parts("Db"), "waited for by="+name("Taker"))
	u.mentions(parts("Db"), "1=job(1)")
	u.same(parts("Seats"), "permits=0; waited for by="+name("Sitter"))
	u.same(parts("Door"), "held by=main; waited for by="+name("Knocker"))
	u.same(parts("Bell"), "mutex=<Mutex held by no thread>; waited for by="+name("Sleeper"))
	u.same(parts("Main"), "inbox=<Mailbox of 1>; outbox=<Mailbox of 0>; holds 1=<Mutex held by main>; joined by="+name("Joiner"))
	outbox := must(u.Variables(debugger.Page{Ref: must(u.evaluate("Main", false)).Ref}))[1]
	u.same(u.children(outbox.Ref), "waited for by="+name("Receiver"))
	top := must(u.Stack(u.thread("Knocker").ID, 0, 1)).Frames[0]
	u.mentions(u.children(must(u.Scopes(top.ID))[0].Ref), "Door=<Mutex held by main>; ")
	for procedure, words := range map[string]string{
		"Taker": "blocked on a fact job(2) in Db", "Sitter": "blocked on a permit of Seats", "Knocker": "Door, held by main",
		"Sleeper": "blocked on a signal on Bell", "Joiner": "blocked on the end of main", "Receiver": "blocked on a message from main",
	} {
		u.mentions(u.thread(procedure), words)
	}
}
