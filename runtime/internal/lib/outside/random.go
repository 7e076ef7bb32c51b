package outside

// generator is the additive lagged generator of the GNU C library's rand, so
// that a seed gives the numbers that it gives in Mozart 1.4 on Linux.
type generator struct {
	state [31]uint32
	at    int
}

const (
	shortLag = 3
	warmUp   = 310
)

func (g *generator) seed(seed uint32) {
	const multiplier = 16807
	g.state[0], g.at = max(seed, 1), 0
	for i := 1; i < len(g.state); i++ {
		g.state[i] = uint32((multiplier*int64(int32(g.state[i-1]))%MaxRandom + MaxRandom) % MaxRandom)
	}
	for range warmUp {
		g.next()
	}
}

func (g *generator) next() int64 {
	front := &g.state[(g.at+shortLag)%len(g.state)]
	*front += g.state[g.at]
	g.at = (g.at + 1) % len(g.state)
	return int64(*front >> 1)
}
