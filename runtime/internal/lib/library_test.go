package lib_test

import (
	"testing"

	"github.com/oztools/oztools/runtime/internal/run"
)

func TestArguments(t *testing.T) {
	expect(t, run.Options{Args: []string{"-n2", "é"}},
		"{Show {Application.getArgs record(n(single char:&n type:int))}}", "optRec([[233]] n:2)\n")
}

func TestEchoWaits(t *testing.T) {
	expect(t, run.Options{}, "thread {Delay 1} f(_) end", "f(_)\n")
}

func TestEveryGC(t *testing.T) {
	expect(t, run.Options{}, `declare Calls P = {NewPort Calls}
		{Finalize.everyGC proc {$} {Send P unit} end}
		{System.gcDo} {Wait Calls} {System.gcDo} {Wait Calls.2}
		{Show {IsDet Calls.2.2}}`, "false\n")
}

func TestUncaughtExceptionsReadWell(t *testing.T) {
	const file = "{New Open.file init(name:f flags:[write create])}"
	for source, message := range map[string]string{
		"_ = {New Open.file init(name:'no.txt')}":            "cannot open `no.txt`: No such file or directory",
		"_ = {New Open.file init(name:f flags:read)}":        "a file cannot be opened with flags:read",
		"_ = {New Open.file init(url:'http://host/f')}":      "http://host/f is not available in Oz Tools (reading from the network)",
		"{" + file + " write(vs:f(1))}":                      "`write` needs a virtual string, but got f(1)",
		"declare F = " + file + " {F close} {F write(vs:a)}": "the file is not open, so it cannot take the message write(vs:a)",
		"_ = {Module.link ['x-ozlib://a/B.ozf']}.1.f":        "x-ozlib://a/B.ozf is not available in Oz Tools (a package for Mozart)",
		"_ = {Module.link ['x-oz://system/String.ozf']}.1.f": "x-oz://system/String.ozf is not available in Oz Tools (a package for Mozart)",
		"{OS.close 99}":                                            "cannot close `descriptor 99`: Bad file descriptor",
		"{Property.put 'platform.os' plan9}":                       "the property 'platform.os' is read-only",
		"_ = {Property.get nothing}":                               "there is no property nothing",
		`_ = {Application.processArgv list ["-x"]}`:                "bad command line: unknown option -x",
		"{Finalize.everyGC Show}":                                  "`Finalize.everyGC` needs a procedure of no arguments, but got <P/1 System.show>",
		`_ = {Compiler.virtualStringToValue "1 + Y"}`:              `cannot evaluate "1 + Y": Y is not declared (at 1:5 of that text)`,
		"{BitArray.set {BitArray.new 1 3} 4}":                      "the index 4 is outside the bit array",
		"_ = {BitString.make 2 [2]}":                               "the position 2 is outside a bit string of width 2",
		"_ = {ByteString.get {ByteString.make ab} 2}":              "the position 2 is outside the byte string, whose length is 2",
		"{Exception.raiseError kernel(type f [a] int 1 'a size')}": "`f` needs an integer, but got a (a size)",
		"raise system(os(os 1 2 3)) end":                           "1 failed: 3",
		"{Exception.raiseError compiler(a b [c])}":                 `cannot evaluate "b"`,
	} {
		expect(t, run.Options{Dir: t.TempDir()}, source, message+"\n")
	}
}
