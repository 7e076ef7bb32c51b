package tui

import "testing"

func TestGoingBack(t *testing.T) {
	d := drive(t, launchText(t, `declare
A = 20 + {Length "x"}
B = A * 2
{Show A}
{Show B}`, true), newState("test.oz"))
	d.typeUntil("", "2► A")
	d.typeUntil("n", "3► B")
	d.typeUntil("n", "4► {Show A}")
	d.typeUntil("b", "●4")
	d.typeUntil("n", "5► {Show B}")
	d.typeUntil("N", "4► {Show A}")
	d.typeUntil("n", "5► {Show B}")
	d.typeUntil("R", "●4► {Show A}")
	d.typeUntil("W", "Select a variable first")
	d.typeUntil("\t\tjW", "A is bound here")
	typeOn(d.screen, "q")
}
