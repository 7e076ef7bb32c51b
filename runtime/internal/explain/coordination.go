package explain

// coordinationError explains the misuse of a mutex, a condition or Thread.join.
func (e *explainer) coordinationError(kind string) {
	switch kind {
	case "heldByAnother":
		e.Message = "this thread releases a mutex that another thread holds"
		e.Hint = "only the thread that acquired a mutex can release it; a Semaphore has no such rule"
	case "notHeld":
		e.Message, e.Hint = "this thread releases a mutex that no thread holds", "release it once for each Mutex.acquire"
	case "alreadyHeld":
		e.Message = "this thread acquires a mutex that it holds already"
		e.Hint = "a mutex is not reentrant; release it first, or use `lock`, which is"
	case "waitsWithoutMutex":
		e.Message = "this thread waits on a condition without holding its mutex"
		e.Hint = "acquire the mutex that was given to Condition.new, and test what you wait for inside it"
	case "joinsItself":
		e.Message, e.Hint = "this thread joins itself, so it would wait for ever", "call Thread.this inside the thread that is to be joined"
	}
}
