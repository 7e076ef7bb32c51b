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
	lastWork    int64 // bytes copied or scanned by the last minor collection
	liveTenured int64 // tenured bytes after the last full collection
}

// nurseryBytes grows with the work of a collection, so that deep stacks and
// many survivors cost a bounded share of the run.
func (p *policy) nurseryBytes(regions int) int64 {
	return max(minNurseryBytes*int64(min(regions, 16)), 2*p.lastWork)
}

func (p *policy) wantsFull(tenured int64) bool {
	return tenured < smallTenuredBytes || tenured > 2*p.liveTenured+minTenuredGrowth
}
