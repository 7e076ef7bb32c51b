// Command release builds the archives and the VS Code packages of every platform, with their checksums.
// Run it from the root of the repository: go run ./internal/release [-out DIR] [-vsix=false] [OS/ARCH...]
package main

import (
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

func platforms() []string {
	return []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}
}

func main() {
	out := flag.String("out", "dist", "write to the folder `DIR`")
	vsix := flag.Bool("vsix", true, "also package the VS Code extension, which needs Node 20")
	onlyNotices := flag.Bool("notices", false, "only print the licences of the Go code that is linked in")
	flag.Parse()
	targets := flag.Args()
	if len(targets) == 0 {
		targets = platforms()
	}
	var err error
	if *onlyNotices {
		err = writeNotices(os.Stdout)
	} else {
		err = release(*out, targets, *vsix)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func release(out string, targets []string, vsix bool) error {
	for _, target := range targets {
		if !slices.Contains(platforms(), target) {
			return fmt.Errorf("%q is not one of %s", target, strings.Join(platforms(), ", "))
		}
	}
	if err := os.MkdirAll(out, 0o750); err != nil {
		return err
	}
	builders := []func(system, architecture string) (name string, data []byte, err error){buildArchive}
	if vsix {
		if err := run(nil, "npm", "--prefix", "vscode-extension", "ci", "--ignore-scripts"); err != nil {
			return err
		}
		builders = append(builders, buildExtension)
	}
	var sums strings.Builder
	for _, target := range targets {
		for _, build := range builders {
			system, architecture, _ := strings.Cut(target, "/")
			name, data, err := build(system, architecture)
			if err == nil {
				err = os.WriteFile(filepath.Join(out, name), data, 0o644)
			}
			if err != nil {
				return err
			}
			fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(data), name)
		}
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), []byte(sums.String()), 0o644)
}

func buildArchive(system, architecture string) (name string, data []byte, err error) {
	stage, err := os.MkdirTemp("", "ozrelease")
	if err != nil {
		return "", nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(stage)) }()
	name = "oztools-" + system + "-" + architecture
	root := filepath.Join(stage, name)
	if err := stageDocuments(root); err != nil {
		return "", nil, err
	}
	env := []string{"CGO_ENABLED=0", "GOOS=" + system, "GOARCH=" + architecture}
	if err := run(env, "go", "build", "-trimpath", "-ldflags=-s -w", "-o", root, "./cmd/..."); err != nil {
		return "", nil, err
	}
	if system == "windows" {
		data, err = zipOf(os.DirFS(stage))
		return name + ".zip", data, err
	}
	data, err = tarOf(os.DirFS(stage))
	return name + ".tar.gz", data, err
}

func stageDocuments(root string) error {
	for _, folder := range []string{"docs", "examples"} {
		if err := os.CopyFS(filepath.Join(root, folder), os.DirFS(folder)); err != nil {
			return err
		}
	}
	for _, name := range []string{"README.md", "LICENSE"} {
		text, err := os.ReadFile(name)
		if err == nil {
			err = os.WriteFile(filepath.Join(root, name), text, 0o644)
		}
		if err != nil {
			return err
		}
	}
	file, err := os.Create(filepath.Join(root, "third-party-notices.txt"))
	if err != nil {
		return err
	}
	return errors.Join(writeNotices(file), file.Close())
}

func buildExtension(system, architecture string) (name string, data []byte, err error) {
	target := strings.NewReplacer("windows", "win32", "amd64", "x64").Replace(system + "-" + architecture)
	if err := run(nil, "npm", "--prefix", "vscode-extension", "run", "package", "--", "--target", target); err != nil {
		return "", nil, err
	}
	name = "oztools-" + target + ".vsix"
	made := filepath.Join("vscode-extension", name)
	data, err = os.ReadFile(made)
	return name, data, errors.Join(err, os.Remove(made))
}

func run(env []string, command ...string) error {
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Env, cmd.Stdout, cmd.Stderr = append(os.Environ(), env...), os.Stdout, os.Stderr
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("%s: %w", strings.Join(command, " "), err)
	}
	return nil
}
