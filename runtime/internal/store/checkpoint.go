package store

import "math"

// Save returns a function that puts the shared state back as it is now.
func (s *Shared) Save() (restore func()) {
	digits, exponent, serials := s.FloatDigits.Load(), s.FloatExponent.Load(), s.serials.Load()
	return func() {
		s.FloatDigits.Store(digits)
		s.FloatExponent.Store(exponent)
		s.serials.Store(serials)
	}
}

// NumberApart gives the store identities from a range of its own, so that what
// it makes does not change the identities of what the others make.
func (s *Store) NumberApart() { s.serial, s.serialLimit = 1<<33, math.MaxUint64 }

// Serial changes whenever the store gives out an identity.
func (s *Store) Serial() uint64 { return s.serial }
