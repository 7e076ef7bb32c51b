package vm

import "github.com/oztools/oztools/internal/ring"

const (
	// blockedPolls is how long a blocked piece holds back the next while other threads run.
	blockedPolls = 2500
	watchPolls   = 100
)

// Piece is a top-level thread. Pieces start in order, each when the one before
// has finished, or is blocked while no thread can run or for a long while.
type Piece struct {
	// Number is the number of its thread.
	Number uint64
	// Settled is closed when the next piece may start.
	Settled chan struct{}

	thread *Thread
}

type pieceQueue struct {
	current *Piece
	waiting []*Piece
	stamp   Word   // what the pieces so far have seen, for the hazard detector
	status  uint64 // the current piece's, at the last poll
	polls   int    // for which that has not changed
}

// AddPiece queues a top-level thread that calls proc.
func (world *World) AddPiece(proc Word, args ...Word) *Piece {
	w, m := world.w, world.Machine
	piece := &Piece{Settled: make(chan struct{}), thread: w.newThread(proc)}
	t := piece.thread
	if t == nil {
		return piece
	}
	for i, arg := range args {
		t.fp.Plus(i).Init(arg)
	}
	piece.Number, t.TopLevel, t.wait, t.waitOn = t.Number, true, ring.OnTurn, none
	w.emit(ring.ThreadBlocked, t, 0, uint64(ring.OnTurn))
	t.status.Add(1)

	m.mu.Lock()
	defer m.mu.Unlock()
	if m.pieces.waiting = append(m.pieces.waiting, piece); m.pieces.current == nil {
		w.startNextPiece()
	}
	return piece
}

// Thread returns the thread of a piece, or nil if it has ended.
func (world *World) Thread(piece *Piece) *Thread {
	if t := piece.thread; t != nil && t.Number == piece.Number {
		return t
	}
	return nil
}

// startNextPiece gives up waiting for the current piece. The machine's mutex is held.
func (w *worker) startNextPiece() {
	q := &w.m.pieces
	if q.current != nil {
		close(q.current.Settled)
	}
	if q.current, q.polls = nil, 0; len(q.waiting) > 0 {
		q.current, q.waiting = q.waiting[0], q.waiting[1:]
		q.current.thread.status.Add(1)
		w.ready(q.current.thread)
	}
	w.m.pieceRuns.Store(q.current != nil)
}

func (w *worker) finishPiece(t *Thread) {
	w.m.mu.Lock()
	defer w.m.mu.Unlock()
	if current := w.m.pieces.current; current != nil && current.thread == t {
		w.startNextPiece()
	}
}

// watchPiece is called every watchPolls polls. The machine's mutex is held.
func (w *worker) watchPiece() {
	q := &w.m.pieces
	if q.current == nil {
		return
	}
	if status := q.current.thread.status.Load(); status != q.status || status&1 == 0 {
		q.status, q.polls = status, 0
	} else if q.polls += watchPolls; q.polls >= blockedPolls {
		w.startNextPiece()
	}
}
