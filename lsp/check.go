package lsp

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/lsp/internal/workspace"
)

// Finding is one problem in a program.
type Finding = finding.Finding

// Check returns the static findings that an editor would show for some files, and for the Oz
// files under some folders. A file that one of them inserts is checked in that one's scope.
// The error lists what could not be read; the findings of the rest are returned even so.
func Check(paths ...string) ([]Finding, error) {
	snapshot, err := workspace.New(workspace.UTF8).WithRoots(paths)
	var findings []Finding
	for _, f := range snapshot.CheckedFiles() {
		for _, problem := range snapshot.Problems(f) {
			problem.Places = asGiven(problem.Places, paths, snapshot.Roots())
			problem.Related = asGiven(problem.Related, paths, snapshot.Roots())
			findings = append(findings, problem.Finding)
		}
	}
	return findings, err
}

// asGiven names files by way of the paths that the user gave, whose absolute forms are roots.
func asGiven(places []finding.Place, given, roots []string) []finding.Place {
	places = slices.Clone(places)
	for i, place := range places {
		nearest := ""
		for j, root := range roots {
			if relative, err := filepath.Rel(root, place.File); err == nil && (nearest == "" || distance(relative) < distance(nearest)) {
				nearest, places[i].File = relative, filepath.Join(given[j], relative)
			}
		}
	}
	return places
}

// distance counts the steps up in a relative path.
func distance(relative string) (steps int) {
	for step := range strings.SplitSeq(relative, string(filepath.Separator)) {
		if step == ".." {
			steps++
		}
	}
	return steps
}
