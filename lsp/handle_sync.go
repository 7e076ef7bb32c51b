package lsp

import (
	"path/filepath"
	"slices"

	"go.lsp.dev/protocol"

	"github.com/oztools/oztools/lsp/internal/workspace"
)

// addSync adds the notifications that keep the snapshot equal to the editor and the disk.
func (s *server) addSync(capabilities *protocol.ServerCapabilities) {
	capabilities.TextDocumentSync = &protocol.TextDocumentSyncOptions{
		OpenClose: new(true),
		Change:    new(protocol.TextDocumentSyncKindIncremental),
	}
	capabilities.Workspace = &protocol.WorkspaceOptions{
		WorkspaceFolders: &protocol.WorkspaceFoldersServerCapabilities{Supported: new(true), ChangeNotifications: protocol.Boolean(true)},
	}
	onChange(s, protocol.MethodTextDocumentDidOpen, didOpen)
	onChange(s, protocol.MethodTextDocumentDidChange, didChange)
	onChange(s, protocol.MethodTextDocumentDidClose, didClose)
	onChange(s, protocol.MethodWorkspaceDidChangeWatchedFiles, didChangeWatchedFiles)
	onChange(s, protocol.MethodWorkspaceDidChangeWorkspaceFolders, s.didChangeFolders)
}

// onChange adds a notification that leads to a new snapshot, unless it fails.
func onChange[P any](s *server, method string, apply func(*workspace.Snapshot, *P) (*workspace.Snapshot, error)) {
	onNotification(s, method, func(params *P) (err error) {
		s.change(func(old *workspace.Snapshot) (next *workspace.Snapshot) {
			if next, err = apply(old, params); err != nil {
				return old
			}
			return next
		})
		return err
	})
}

func didOpen(old *workspace.Snapshot, p *protocol.DidOpenTextDocumentParams) (*workspace.Snapshot, error) {
	return old.Open(p.TextDocument.URI, p.TextDocument.Version, p.TextDocument.Text), nil
}

func didChange(old *workspace.Snapshot, p *protocol.DidChangeTextDocumentParams) (*workspace.Snapshot, error) {
	return old.Edit(p.TextDocument.URI, p.TextDocument.Version, p.ContentChanges)
}

func didClose(old *workspace.Snapshot, p *protocol.DidCloseTextDocumentParams) (*workspace.Snapshot, error) {
	return old.Close(p.TextDocument.URI), nil
}

func didChangeWatchedFiles(old *workspace.Snapshot, p *protocol.DidChangeWatchedFilesParams) (*workspace.Snapshot, error) {
	var paths []string
	for _, event := range p.Changes {
		paths = append(paths, workspace.PathOf(event.URI))
	}
	return old.Reread(paths...), nil
}

func (s *server) didChangeFolders(old *workspace.Snapshot, p *protocol.DidChangeWorkspaceFoldersParams) (*workspace.Snapshot, error) {
	removed := folderPaths(p.Event.Removed)
	kept := slices.DeleteFunc(slices.Clone(old.Roots()), func(root string) bool { return slices.Contains(removed, root) })
	return s.withFolders(old, append(kept, folderPaths(p.Event.Added)...)), nil
}

func (s *server) withFolders(old *workspace.Snapshot, folders []string) *workspace.Snapshot {
	next, err := old.WithRoots(folders)
	if err != nil {
		s.log.Warn("part of the workspace cannot be read", "reason", err)
	}
	return next
}

func initialFolders(p *protocol.InitializeParams) []string {
	folders, _ := p.WorkspaceFolders.Get()
	if root := p.RootURI; len(folders) == 0 && root != nil { //nolint:staticcheck // older clients send nothing else
		folders = []protocol.WorkspaceFolder{{URI: *root}}
	}
	return folderPaths(folders)
}

// folderPaths leaves out the folders that are not on this machine's disk.
func folderPaths(folders []protocol.WorkspaceFolder) (paths []string) {
	for _, folder := range folders {
		if path := workspace.PathOf(folder.URI); filepath.IsAbs(path) {
			paths = append(paths, path)
		}
	}
	return paths
}
