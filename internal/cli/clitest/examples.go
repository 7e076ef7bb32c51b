package clitest

import (
	"errors"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

// CheckExamples requires that every command has examples in its help, and that their flags and arguments are accepted.
func CheckExamples(t *testing.T, newRoot func() *cobra.Command) {
	for pending := []*cobra.Command{newRoot()}; len(pending) > 0; pending = append(pending[1:], pending[0].Commands()...) {
		cmd := pending[0]
		if !strings.Contains(cmd.Example, cmd.CommandPath()) {
			t.Errorf("%s has no example", cmd.CommandPath())
		}
		for example := range strings.Lines(cmd.Example) {
			command, _, _ := strings.Cut(example, "|")
			used, rest, err := newRoot().Find(strings.Fields(command)[1:])
			if err = errors.Join(err, used.ParseFlags(rest)); err == nil {
				err = used.ValidateArgs(used.Flags().Args())
			}
			if err != nil {
				t.Errorf("%s: %v", example, err)
			}
		}
	}
}
