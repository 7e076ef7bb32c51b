package heap

const (
	// minNurseryBytes, per region, keeps fresh objects in the processor's cache.
	minNurseryBytes = 4 << 20

	// Below smallTenuredBytes every collection is a full one. It costs little, and
	// a minor one would copy all of a stream whose dead first pair is tenured.
	smallTenuredBytes = 256 << 10

	minTenuredGrowth = 8 << 20
)

// policy decides when to collect, and how much.
type policy struct {
	rescanned   int64
	liveTenured int64 // tenured bytes after the last full collection
}

// nurseryBytes grows with the roots, so that scanning a deep stack again and
// again costs a bounded share of the run.
func (p *policy) nurseryBytes(regions int) int64 {
	return max(minNurseryBytes*int64(min(regions, 16)), 2*p.rescanned)
}

func (p *policy) wantsFull(tenured int64) bool {
	return tenured < smallTenuredBytes || tenured > 2*p.liveTenured+minTenuredGrowth
}
