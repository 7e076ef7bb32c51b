//go:build unix

package outside

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"

	"golang.org/x/sys/unix"
)

func shell(command string) *exec.Cmd { return exec.Command("/bin/sh", "-c", command) }

// killTree ends a process and those below it. A process group would be simpler, but
// would cut the command off from the terminal.
func killTree(root *os.Process) {
	table, _ := exec.Command("ps", "-A", "-o", "pid=", "-o", "ppid=").Output() // without ps, only the root ends
	children := map[int][]int{}
	for line := range strings.Lines(string(table)) {
		var pid, parent int
		if _, err := fmt.Sscan(line, &pid, &parent); err == nil {
			children[parent] = append(children[parent], pid)
		}
	}
	_ = root.Kill() // any of them may have ended already
	for doomed := children[root.Pid]; len(doomed) > 0; doomed = append(doomed[1:], children[doomed[0]]...) {
		_ = unix.Kill(doomed[0], unix.SIGKILL)
	}
}

func cpuTime() (user, system time.Duration, err error) {
	var usage unix.Rusage
	err = unix.Getrusage(unix.RUSAGE_SELF, &usage)
	return time.Duration(usage.Utime.Nano()), time.Duration(usage.Stime.Nano()), err
}

func uname() (Answer, error) {
	var u unix.Utsname
	err := unix.Uname(&u)
	text := unix.ByteSliceToString
	return texts(text(u.Sysname[:]), text(u.Nodename[:]), text(u.Release[:]), text(u.Version[:]), text(u.Machine[:])), err
}
