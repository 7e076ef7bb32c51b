package live

import (
	"context"
	"encoding/json"
	"time"
)

const (
	// Making a shared reply may take one part in costShare of the time.
	costShare   = 10
	minInterval = 20 * time.Millisecond
	// maxInterval keeps one stall, as of a process that was stopped, from silencing the method.
	maxInterval = 30 * time.Second
)

// Shared returns a handler for a reply that is costly to make. Peers share a recent
// one, and a peer that has had it waits for the next, so that neither many viewers
// nor an eager one cost the program more than a tenth of its time.
func Shared(produce func() any) Handler {
	s := &shared{produce: produce, turn: make(chan struct{}, 1)}
	return s.handle
}

type shared struct {
	produce func() any

	turn    chan struct{} // a mutex for the rest, whose wait can be given up
	latest  *Document
	expires time.Time
	served  map[*Peer]bool
}

func (s *shared) handle(ctx context.Context, peer *Peer, _ json.RawMessage) (any, error) {
	// A call takes any reply made since it came, however many calls its peer has in progress.
	var had *Document
	for {
		reply, wait, err := s.take(ctx, peer, had)
		if err != nil || wait <= 0 {
			return reply, err
		}
		select {
		case <-time.After(wait):
			had = reply
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

// take returns the latest reply, and how long to wait if the peer has had it.
func (s *shared) take(ctx context.Context, peer *Peer, had *Document) (reply *Document, wait time.Duration, err error) {
	select {
	case s.turn <- struct{}{}:
		defer func() { <-s.turn }()
	case <-ctx.Done():
		return nil, 0, ctx.Err()
	}
	if wait = time.Until(s.expires); wait <= 0 {
		start := time.Now()
		if reply, err = Encode(s.produce()); err != nil {
			return nil, 0, err
		}
		s.latest, s.served = reply, map[*Peer]bool{}
		s.expires = time.Now().Add(min(max((costShare-1)*time.Since(start), minInterval), maxInterval))
	}
	if s.served[peer] && (had == nil || had == s.latest) {
		return s.latest, wait, nil
	}
	s.served[peer] = true
	return s.latest, 0, nil
}
