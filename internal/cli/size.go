package cli

import (
	"errors"
	"strconv"
	"strings"
)

// Size is a flag that holds a number of bytes, written as in 256MB.
type Size int64

// Set reads a number with an optional unit: KB, MB or GB, each 1024 times the last.
func (s *Size) Set(text string) error {
	number, scale := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "B"), "I"), 1.0
	for i, unit := range []string{"K", "M", "G", "T"} {
		if rest, ok := strings.CutSuffix(number, unit); ok {
			number, scale = rest, float64(int64(1)<<(10*(i+1)))
			break
		}
	}
	n, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if inRange := n*scale >= 1 && n*scale < 1<<62; err != nil || !inRange {
		return errors.New("write a size such as 256MB or 2GB")
	}
	*s = Size(n * scale)
	return nil
}

func (s *Size) String() string { return strconv.FormatInt(int64(*s), 10) }

// Type names the flag's value in help.
func (s *Size) Type() string { return "size" }
