package heap

import (
	"testing"
	"time"
)

func TestPagerLeavesContentAlone(t *testing.T) {
	words := make([]Word, 3*hugePageBytes/WordSize)
	for i := range words {
		words[i] = Int(i)
	}
	new(Pager).populate(AddrOf(&words[100]), 2*hugePageBytes)
	for i, w := range words {
		if w != Int(i) {
			t.Fatalf("word %d is now %#x", i, w)
		}
	}
}

func TestPagerUsesHugePagesOnlyWhileTheyPay(t *testing.T) {
	for name, c := range map[string]struct {
		pager *Pager
		bytes int
		huge  bool
	}{
		"small program":       {&Pager{}, hugePageBytes / 2, false},
		"large program":       {&Pager{}, 2 * hugePageBytes, true},
		"cheaper than small":  {&Pager{hugeBytes: 10 * hugePageBytes, hugeTime: time.Second, smallTime: time.Second}, 2 * hugePageBytes, true},
		"dearer than small":   {&Pager{hugeBytes: 10 * hugePageBytes, hugeTime: time.Second, smallTime: time.Millisecond}, 2 * hugePageBytes, false},
		"dear, small untimed": {&Pager{hugeBytes: hugePageBytes, hugeTime: time.Hour}, 2 * hugePageBytes, false},
	} {
		before := c.pager.hugeBytes
		MakeDense[byte](c.pager, c.bytes)
		if huge := c.pager.hugeBytes > before; huge != c.huge {
			t.Errorf("%s: huge pages used: %v", name, huge)
		}
	}
}
