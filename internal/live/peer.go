package live

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"sync"
)

// maxCalls bounds the goroutines and unsent replies that one connection can cost the program.
const maxCalls = 64

// Peer is the server's end of one connection.
type Peer struct {
	server *Server
	conn   net.Conn

	mu      sync.Mutex
	calls   map[uint64]context.CancelFunc
	onClose []func()
	gone    bool
}

// OnClose has f called once the peer has gone, or at once if it already has.
// By then the contexts of its calls have ended, but their handlers may still be running.
func (p *Peer) OnClose(f func()) {
	p.mu.Lock()
	gone := p.gone
	if !gone {
		p.onClose = append(p.onClose, f)
	}
	p.mu.Unlock()
	if gone {
		f()
	}
}

func (p *Peer) serve() {
	defer p.leave()
	for lines := newLineReader(p.conn, maxRequest); lines.Scan(); {
		var r request
		switch err := json.Unmarshal(lines.Bytes(), &r); {
		case err != nil:
			p.reply(r.ID, nil, fmt.Errorf("malformed request: %w", err))
		case r.Version != version:
			p.reply(r.ID, nil, versionError(r.Version))
		case r.Cancel:
			p.cancel(r.ID)
		default:
			if err := p.start(r); err != nil {
				p.reply(r.ID, nil, err)
			}
		}
	}
}

func (p *Peer) leave() {
	_ = p.conn.Close()
	p.mu.Lock()
	p.gone = true
	for _, cancel := range p.calls {
		cancel()
	}
	p.mu.Unlock()
	for _, f := range p.onClose {
		func() {
			defer func() { _ = recover() }() // a viewer's leaving must not end the program
			f()
		}()
	}
}

func (p *Peer) cancel(id uint64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if cancel := p.calls[id]; cancel != nil {
		cancel()
	}
}

func (p *Peer) start(r request) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.calls[r.ID] != nil {
		return fmt.Errorf("request %d is already in progress", r.ID)
	}
	if len(p.calls) >= maxCalls {
		return errors.New("too many calls are in progress")
	}
	handler, open := p.server.begin(r.Method)
	if !open {
		return ErrGone
	}
	ctx, cancel := context.WithCancel(context.Background())
	p.calls[r.ID] = cancel
	go func() {
		defer p.server.calls.Done()
		defer cancel()
		result, err := p.answer(ctx, handler, r)
		p.reply(r.ID, result, err)
		p.mu.Lock()
		defer p.mu.Unlock()
		delete(p.calls, r.ID)
	}()
	return nil
}

func (p *Peer) answer(ctx context.Context, handler Handler, r request) (result *Document, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("internal error in %s: %v", r.Method, fault)
		}
	}()
	if handler == nil {
		return nil, fmt.Errorf("the program has no method %q", r.Method)
	}
	value, err := handler(ctx, p, r.Params)
	if err != nil {
		return nil, err
	}
	return Encode(value)
}

func (p *Peer) reply(id uint64, result *Document, failure error) {
	r := response{Version: version, ID: id}
	if failure != nil {
		r.Error = cmp.Or(failure.Error(), "the call failed")
	} else {
		r.Document = *result
	}
	line, err := encodeLine(r, maxReply)
	if err != nil {
		p.reply(id, nil, err)
		return
	}
	// A connection lets one Write finish before the next begins.
	if _, err := p.conn.Write(line); err != nil {
		_ = p.conn.Close()
	}
}
