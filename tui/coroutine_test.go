package tui

import "testing"

func TestCoroutinesAreFollowed(t *testing.T) {
	d := drive(t, launchText(t, `declare
proc {Pause Depth}
   {Coroutine.detach}
   {Show Depth}
end
proc {Walk}
   {Pause 7}
   {Show walked}
end
local C = {Coroutine.new Walk} in
   {Coroutine.call C}
   {Show done}
end`, true), newState("test.oz"))
	d.typeUntil("", "2► proc {Pause")
	d.typeUntil("n", "6► proc {Walk}")
	d.typeUntil("n", "10► local")
	d.typeUntil("n", "C = <Coroutine Walk, detached>")
	d.typeUntil("\t\tjjj\r", "#1 Walk = test.oz:7")
	d.typeUntil("jj\r", "Depth = 7")
	d.typeUntil("s", "4►    {Show Depth}")
	d.typeUntil("", "(attached coroutine Walk)")
	d.typeUntil("n", "8►    {Show walked}")
	d.typeUntil("n", "12►    {Show done}")
	d.typeUntil("", "C = <Coroutine Walk, terminated>")
	d.typeUntil("R", "start of the program")
	typeOn(d.screen, "q")
}
