package lib

import (
	"strings"

	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// markEffects says which builtins, besides those of markAccesses, pass a gate.
func (r registry) markEffects() {
	mark := func(effect code.Effect, names ...string) {
		for _, name := range names {
			r[name].Effect = effect
		}
	}
	repeat := func(effect code.Effect, how func(vm.Func) vm.Func, names ...string) {
		for _, name := range names {
			r[name].Effect, r[name].Run = effect, how(r[name].Run.(vm.Func))
		}
	}
	for name, builtin := range r {
		switch module, _, _ := strings.Cut(name, "."); module {
		case "OS", "Property":
			builtin.Effect = code.AsksWorld
		case "BitArray", "WeakDictionary":
			builtin.Effect = code.Sets
		}
	}
	mark(code.Sets, "Boot.weakExchange", "Boot.weakCondExchange")
	mark(code.AsksWorld, "Boot.read", "Boot.getC", "Boot.getS", "Boot.atEnd", "Boot.unGetC", "Time.time", "Time.getReferenceTime", "System.nbSusps")
	mark(code.Prints, "System.show", "System.print", "System.showInfo", "System.printInfo", "System.showError", "System.printError",
		"Boot.echo", "Browser.browse", "Inspector.inspect")
	mark(code.Sends, "Port.send")
	mark(code.Names, "Name.new")
	mark(code.Claims, "Boot.claim")
	mark(code.Exits, "Application.exit")
	mark(code.Controls, "Thread.suspend", "Thread.resume", "Thread.terminate", "Thread.injectException", "Thread.setPriority")
	repeat(code.Controls, repeatAnswer, "Thread.state", "Thread.isSuspended", "Thread.getPriority")
	repeat(code.Peeks, repeatAnswer, "Value.isDet", "Value.isFree", "Value.isKinded", "Value.isFuture", "Value.isFailed", "Value.isNeeded", "Value.status",
		"Value.toVirtualString", "System.eq")
	repeat(code.Peeks, repeatChoice, "Value.waitOr", "Record.waitOr")
}
