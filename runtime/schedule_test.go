package runtime_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/oztools/oztools/runtime"
)

func outputUnder(t *testing.T, schedule runtime.Schedule, workers int, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "program.oz")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	m, err := runtime.Load(path, runtime.Options{Workers: workers, Schedule: schedule, Stdout: &out})
	if err != nil {
		t.Fatal(err)
	}
	if result, err := m.Wait(t.Context()); err != nil || result.Status != 0 {
		t.Fatal(result, err)
	}
	return out.String()
}

func TestAWokenConsumerRunsNextOnlyUnderMessageScheduling(t *testing.T) {
	const program = `declare Message Ready Done
thread Ready = unit {Wait Message} {Show consumer} end
{Wait Ready}
for _ in 1..3000 do skip end % past the first poll, up to which every schedule is FIFO
thread {Show bystander} Done = unit end
Message = unit
{Wait Done}`
	for schedule, want := range map[runtime.Schedule]string{runtime.FIFO: "bystander\nconsumer\n", runtime.Message: "consumer\nbystander\n"} {
		if got := outputUnder(t, schedule, 1, program); got != want {
			t.Errorf("%s printed %q", schedule, got)
		}
	}
}

func TestAnEndlessExchangeOfMessagesStarvesNobody(t *testing.T) {
	const program = `declare As Bs A = {NewPort As} B = {NewPort Bs}
proc {Echo Xs To Last}
   case Xs of N|Xr then
      if N \= Last + 2 then raise outOfOrder(N) end end
      if N == 5000 then thread {Show served} {Application.exit 0} end end
      {Send To N+1}
      {Echo Xr To N}
   end
end
thread {Echo As B ~2} end
thread {Echo Bs A ~1} end
{Send A 0}`
	for _, workers := range []int{1, 4} {
		if got := outputUnder(t, runtime.Message, workers, program); got != "served\n" {
			t.Errorf("%d workers printed %q", workers, got)
		}
	}
}
