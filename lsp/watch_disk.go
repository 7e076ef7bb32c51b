package lsp

import (
	"sync/atomic"
	"time"

	"go.lsp.dev/protocol"

	"github.com/oztools/oztools/lsp/internal/workspace"
)

const diskPollInterval = time.Second

// fileWatchers asks for changes to Oz files, and for the creation and deletion
// of anything, since that is all an editor says when a folder is moved.
const fileWatchers = `{"watchers": [{"globPattern": "**/*.oz"}, {"globPattern": "**/*", "kind": 5}]}`

// watchDisk has the client watch the workspace's folders, and polls whatever it does not watch.
func (s *server) watchDisk() {
	var clientWatches atomic.Bool
	if w := s.client.Workspace; w != nil && w.DidChangeWatchedFiles != nil && isSet(w.DidChangeWatchedFiles.DynamicRegistration) {
		clientWatches.Store(true)
		s.background.Go(func() {
			err := s.ask(protocol.MethodClientRegisterCapability, &protocol.RegistrationParams{Registrations: []protocol.Registration{
				{ID: "oz-files", Method: protocol.MethodWorkspaceDidChangeWatchedFiles, RegisterOptions: protocol.LSPAny(fileWatchers)},
			}})
			clientWatches.Store(err == nil)
		})
	}
	s.poll(diskPollInterval, "watching the disk", func() {
		rescan := (*workspace.Snapshot).Rescan
		if clientWatches.Load() {
			rescan = (*workspace.Snapshot).RescanStrays
		}
		// The first look holds no lock, so edits wait for the disk only when it has changed.
		if current := s.snapshot.Load(); rescan(current) != current {
			s.change(rescan)
		}
	})
}
