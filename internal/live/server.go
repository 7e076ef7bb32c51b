package live

import (
	"context"
	"encoding/json"
	"net"
	"os"
	"sync"
	"time"
)

const (
	maxPeers = 64
	// closeGrace is how long calls in progress may delay the program's exit.
	closeGrace = 100 * time.Millisecond
	// acceptRetry is the pause after a failure to accept, such as having no file descriptor to spare.
	acceptRetry = 100 * time.Millisecond
)

// Handler answers one call, on a goroutine of its own. Its context ends when the
// caller gives up or goes. The result is sent as by Encode.
type Handler func(ctx context.Context, peer *Peer, params json.RawMessage) (any, error)

// Server answers calls to this process. Its zero value is ready for Handle and Listen.
type Server struct {
	mu       sync.Mutex
	handlers map[string]Handler
	peers    map[*Peer]bool
	listener net.Listener
	entry    string // the file that lists this run
	closed   bool
	calls    sync.WaitGroup
}

// Handle sets the handler of a method, at any time.
func (s *Server) Handle(method string, h Handler) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.handlers == nil {
		s.handlers = map[string]Handler{}
	}
	s.handlers[method] = h
}

// Listen starts to serve on this process's socket. One server in a process can.
func (s *Server) Listen() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return net.ErrClosed
	}
	dir, err := makeSocketDir()
	if err != nil {
		return err
	}
	socket := socketPath(dir, os.Getpid())
	listener, err := net.Listen("unix", socket)
	if err != nil && !listening(socket) {
		_ = os.Remove(socket) // an earlier process with this number left it; Listen says if it stays
		listener, err = net.Listen("unix", socket)
	}
	if err != nil {
		return err
	}
	s.listener, s.entry, s.peers = listener, entryPath(dir, os.Getpid()), map[*Peer]bool{}
	go s.accept(listener)
	return nil
}

// Announce makes List show this run, or updates what it shows.
func (s *Server) Announce(info Info) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed || s.listener == nil {
		return net.ErrClosed
	}
	return writeJSON(s.entry, entry{version, info})
}

func (s *Server) accept(listener net.Listener) {
	for {
		conn, err := listener.Accept()
		if err == nil {
			s.admit(conn)
			continue
		}
		s.mu.Lock()
		closed := s.closed
		s.mu.Unlock()
		if closed {
			return
		}
		time.Sleep(acceptRetry)
	}
}

func (s *Server) admit(conn net.Conn) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed || len(s.peers) >= maxPeers {
		_ = conn.Close()
		return
	}
	peer := &Peer{server: s, conn: conn, calls: map[uint64]context.CancelFunc{}}
	s.peers[peer] = true
	go func() {
		peer.serve()
		s.mu.Lock()
		defer s.mu.Unlock()
		delete(s.peers, peer)
	}()
}

// begin counts a call as in progress, unless the server is closing.
func (s *Server) begin(method string) (h Handler, open bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.closed {
		s.calls.Add(1)
	}
	return s.handlers[method], !s.closed
}

// Close withdraws the run, gives the calls in progress a moment to be answered, and drops every peer.
func (s *Server) Close() {
	s.mu.Lock()
	serving := !s.closed && s.listener != nil
	s.closed = true
	s.mu.Unlock()
	if !serving {
		return
	}
	// What cannot be removed now is cleared by the next List.
	_ = os.Remove(s.entry)
	_ = s.listener.Close()

	answered := make(chan struct{})
	go func() {
		s.calls.Wait()
		close(answered)
	}()
	select {
	case <-answered:
	case <-time.After(closeGrace):
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	for peer := range s.peers {
		_ = peer.conn.Close()
	}
}
