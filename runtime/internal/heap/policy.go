package heap

const (
	// minNurseryBytes, per region, keeps fresh objects in the processor's cache.
	minNurseryBytes = 4 << 20

	// Below smallTenuredBytes every collection is a full one. It costs little, and
	// a minor one would copy all of a stream whose dead first pair is tenured.
	smallTenuredBytes = 256 << 10

	minTenuredGrowth = 8 << 20

	// The nursery grows to so many times the work of a minor collection, within a bound and in proportion to what lives.
	nurseryPerWork  = 6
	maxGrownNursery = 64 << 20
)

// policy decides when to collect, and how much.
type policy struct {
	rescanned   int64
	minorWork   int64 // bytes that recent minor collections copied and scanned
	liveTenured int64 // tenured bytes after the last full collection
	fullRoots   int64 // and the bytes of roots that it scanned
}

// nurseryBytes grows with the roots, so that scanning a deep stack again and again costs a
// bounded share of the run. It also grows while much survives, to give that time to die.
func (p *policy) nurseryBytes(regions int) int64 {
	grown := min(nurseryPerWork*p.minorWork, 4*(p.liveTenured+p.fullRoots), maxGrownNursery)
	return max(minNurseryBytes*int64(min(regions, 16)), 2*p.rescanned, grown)
}

func (p *policy) wantsFull(tenured int64) bool {
	return tenured+p.fullRoots < smallTenuredBytes || tenured > 2*p.liveTenured+p.fullRoots+minTenuredGrowth
}
