package outside

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"syscall"
	"time"

	"golang.org/x/sys/windows"
)

// shell passes the command line whole, since cmd.exe does not undo the usual quoting.
func shell(command string) *exec.Cmd {
	cmd := exec.Command(cmp.Or(os.Getenv("ComSpec"), "cmd.exe"))
	cmd.SysProcAttr = &syscall.SysProcAttr{CmdLine: `cmd.exe /s /c "` + command + `"`}
	return cmd
}

// killTree ends a process and those below it.
func killTree(root *os.Process) {
	if exec.Command("taskkill", "/T", "/F", "/PID", fmt.Sprint(root.Pid)).Run() != nil {
		_ = root.Kill() // it may have ended already
	}
}

func cpuTime() (user, system time.Duration, err error) {
	var created, exited, inKernel, inUser windows.Filetime
	err = windows.GetProcessTimes(windows.CurrentProcess(), &created, &exited, &inKernel, &inUser)
	span := func(t windows.Filetime) time.Duration {
		return (time.Duration(t.HighDateTime)<<32 | time.Duration(t.LowDateTime)) * 100 * time.Nanosecond
	}
	return span(inUser), span(inKernel), err
}

func uname() (Answer, error) {
	host, err := os.Hostname()
	v := windows.RtlGetVersion()
	return texts("Windows", host, fmt.Sprintf("%d.%d", v.MajorVersion, v.MinorVersion), fmt.Sprint(v.BuildNumber), runtime.GOARCH), err
}
