package code

// Effect is a kind of operation whose outcome can depend on the order of threads.
// Recordings hold these numbers, so they never change.
type Effect uint8

// The effects.
const (
	Gets       Effect = 1 // reads a cell, an attribute, an array or a dictionary
	Sets       Effect = 2 // writes one
	Locks      Effect = 3 // takes a lock or joins its queue
	Unlocks    Effect = 4
	Sends      Effect = 5
	Spawns     Effect = 6 // numbers a thread or a lazy computation
	Names      Effect = 7 // makes a name, which has a place in the order of features
	Claims     Effect = 8 // asks for a value that the library makes once
	Prints     Effect = 9
	AsksWorld  Effect = 10 // uses the clock, random numbers, files or properties
	Peeks      Effect = 11 // looks at a variable without waiting for it
	Controls   Effect = 12 // looks at or changes another thread
	Exits      Effect = 13
	Dies       Effect = 14 // of an uncaught exception
	Clashes    Effect = 15 // fails to unify
	Interrupts Effect = 16 // is suspended, or raises what was injected
	Binds      Effect = 17 // only for a sequencer that asks, and never recorded

	Coordinates Effect = 18 // uses a database of facts, a semaphore, a mutex, a condition or a mailbox
	Fails       Effect = 19 // fails a computation space that may have other threads
)

// Verb says what a thread does in a step with this effect.
func (e Effect) Verb() string {
	verbs := [...]string{
		Gets: "reads", Sets: "writes", Locks: "locks", Unlocks: "unlocks", Sends: "sends", Spawns: "starts a thread",
		Names: "makes a name", Claims: "loads a module", Prints: "prints", AsksWorld: "asks the system", Peeks: "tests a variable",
		Controls: "controls a thread", Exits: "exits", Dies: "raises", Clashes: "fails to unify", Interrupts: "is interrupted", Binds: "binds",
		Coordinates: "coordinates", Fails: "fails a space",
	}
	if e == 0 || int(e) >= len(verbs) {
		return "does something unknown"
	}
	return verbs[e]
}
