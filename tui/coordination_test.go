package tui

import "testing"

func TestCoordinationIsShown(t *testing.T) {
	d := drive(t, launchText(t, `declare
Db = {Facts.new} Seats = {Semaphore.new 0} Door = {Mutex.new} Inner = {Mutex.new} Bell = {Condition.new Inner}
Lost = {Mutex.new} Main = {Thread.this}
{Mutex.acquire Door}
{Wait thread {Mutex.acquire Lost} unit end}
thread {Facts.take Db job(2) _} end
thread {Semaphore.acquire Seats} end
thread {Mutex.acquire Door} end
thread {Mutex.acquire Inner} {Condition.wait Bell} end
thread {Thread.join Main} end
thread {Mailbox.receive Main _} end
thread {Mutex.acquire Lost} end
{Delay 600000}
{Facts.close Db} {Semaphore.release Seats} {Condition.signal Bell}`, false), newState("test.oz"))
	d.typeUntil("", "ended without releasing it")
	d.typeUntil("2", "COULD PROVIDE IT")
	for _, text := range []string{"Door", ", ended", "a fact job(2) in Db", "a permit of Seats", "a signal on Bell", "the end of main", "a message from main"} {
		d.typeUntil("2", text)
	}
	d.typeUntil("1", "a permit of Seats, which main")
	typeOn(d.screen, "q")
}

func TestEventsNameCoordination(t *testing.T) {
	d := drive(t, launchText(t, `declare Seats = {Semaphore.new 0} Door = {Mutex.new}
{Mutex.acquire Door} {Mutex.release Door} {Semaphore.acquire Seats}`, false), newState("test.oz"))
	d.typeUntil("", "no other thread can release")
	for _, text := range []string{"blocked on a permit of Seats", "took Door", "released Door after"} {
		d.typeUntil("1\r", text)
	}
	typeOn(d.screen, "q")
}
