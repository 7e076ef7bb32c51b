package main

import (
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// writeNotices writes the licences of the code that is linked into the commands, which ask to go along with them.
func writeNotices(out io.Writer) error {
	folders, err := linkedModules()
	if err != nil {
		return err
	}
	isNotice := regexp.MustCompile(`(?i)^(licen[cs]e|notice|copying)`)
	var all strings.Builder
	for _, module := range slices.Sorted(maps.Keys(folders)) {
		entries, err := os.ReadDir(folders[module])
		if err != nil {
			return err
		}
		before := all.Len()
		for _, entry := range entries {
			if entry.Type().IsRegular() && isNotice.MatchString(entry.Name()) {
				text, err := os.ReadFile(filepath.Join(folders[module], entry.Name()))
				if err != nil {
					return err
				}
				fmt.Fprintf(&all, "==== %s ====\n\n%s\n", module, text)
			}
		}
		if all.Len() == before {
			fmt.Fprintf(&all, "==== %s ====\n\nIts licence is published with its source.\n\n", module)
		}
	}
	_, err = io.WriteString(out, all.String())
	return err
}

// linkedModules gives the folder of each module that a command uses on any system.
func linkedModules() (map[string]string, error) {
	const format = `{{if .Standard}}Go {{.Root}}{{else if not .Module.Main}}{{.Module.Path}} {{.Module.Dir}}{{end}}`
	folders := map[string]string{}
	for _, system := range []string{"linux", "darwin", "windows"} {
		list := exec.Command("go", "list", "-deps", "-f", format, "./cmd/...")
		list.Env, list.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system), os.Stderr
		output, err := list.Output()
		if err != nil {
			return nil, fmt.Errorf("go list: %w", err)
		}
		for line := range strings.Lines(string(output)) {
			module, folder, _ := strings.Cut(strings.TrimSpace(line), " ")
			folders[module] = folder
		}
	}
	return folders, nil
}
