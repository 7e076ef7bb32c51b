package both_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/oztools/oztools/internal/check/both"
)

func TestAPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := fmt.Sprint(recover()); !strings.HasPrefix(cause, "bug\n") {
			t.Errorf("recovered %q", cause)
		}
	}()
	both.Run(func() {}, func() { panic("bug") })
}
