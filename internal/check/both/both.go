// Package both lets an analysis use a second core.
package both

import (
	"fmt"
	"runtime/debug"
)

// Run runs two functions at once and waits for them. A panic of either is the caller's to recover from.
func Run(first, second func()) {
	fault := make(chan string, 1)
	go func() {
		defer close(fault)
		defer func() {
			if cause := recover(); cause != nil {
				fault <- fmt.Sprintf("%v\n%s", cause, debug.Stack())
			}
		}()
		second()
	}()
	first()
	if cause, failed := <-fault; failed {
		panic(cause)
	}
}
