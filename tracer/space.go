package tracer

// explainSpace completes the finding for a thread that is stuck in a choice or on a space.
func explainSpace(f *Finding, t *Thread) {
	switch w := t.Wait; {
	case w.Kind == ForChoice && t.Space == nil:
		f.Message += ", but it is in no computation space, where a search could make one"
		f.Hint = "put this in a procedure of one argument, and give that to SearchOne or SearchAll"
	case w.Provider != nil:
		f.Message += ", but " + w.Provider.Name + " is idle"
		f.Hint = "a space is not stable while it depends on a variable from outside, such as the rest of a stream"
	default:
		f.Hint = "a space or a guard cannot be decided while it binds or waits for an outer variable that is unbound: bind that first, or declare it inside"
	}
}
