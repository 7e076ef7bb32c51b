package explain

// coroutineError explains a misuse of the Coroutine module.
func (e *explainer) coroutineError(kind string, args []Word) {
	subject := "the coroutine"
	if len(args) == 1 {
		subject = e.show(args[0])
	}
	switch kind {
	case "terminated":
		e.Message = subject + " has terminated, so it cannot go on"
		e.Hint = "ask Coroutine.state first"
	case "notDetached":
		e.Message = subject + " is not detached: this thread or another is already operating it"
		e.Hint = "go back to a caller with Coroutine.detach; threads that share a coroutine must take turns, as with a lock"
	case "outside":
		e.Message = "there is no coroutine here to detach"
		e.Hint = "a new thread or a lazy function is outside the coroutine that started it"
	case "notOperating":
		e.Message = subject + " is not on the operating chain, so it cannot be detached"
	case "notComponent":
		e.Message = subject + " is not a component of a quasi-parallel system, so it cannot be resumed"
		e.Hint = "make it inside Coroutine.system, or use Coroutine.call"
	case "outsideSystem":
		e.Message = subject + " cannot be resumed from outside its quasi-parallel system"
		e.Hint = "Coroutine.call works from anywhere"
	case "insideLock":
		e.Message = subject + " cannot be detached inside a lock that it has entered"
		e.Hint = "leave the lock first, or enter it around the call of the coroutine"
	}
}
