package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/oztools/oztools/internal/check"
	"github.com/oztools/oztools/internal/cli"
	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/format"
	"github.com/oztools/oztools/internal/syntax"
)

// formatter is one run of `ozls fmt`. A file that fails does not stop the others.
type formatter struct {
	write, check bool
	status       int
}

func fmtCommand() *cobra.Command {
	var f formatter
	cmd := &cobra.Command{
		Use:               "fmt [-w] [--check] PATH...",
		Short:             "Indent Oz source",
		Long:              "Indent Oz source, and print it. A folder stands for the .oz files under it, and - for standard input.",
		Example:           "  ozls fmt bank.oz\n  ozls fmt -w src\n  ozls fmt --check .",
		ValidArgsFunction: cli.CompleteFiles("oz"),
		RunE: func(_ *cobra.Command, paths []string) error {
			if len(paths) == 0 {
				return errors.New("name a file or a folder to format, or - for standard input")
			}
			for _, path := range paths {
				f.report(f.argument(path))
			}
			return exitStatus(f.status)
		},
	}
	cmd.Flags().BoolVarP(&f.write, "write", "w", false, "replace each file that changes")
	cmd.Flags().BoolVar(&f.check, "check", false, "list the files that are not formatted, and exit with 1 if there are any")
	return cmd
}

func (f *formatter) argument(path string) error {
	if path == "-" {
		if f.write {
			return errors.New("-w cannot replace standard input")
		}
		data, err := syntax.ReadBytes(os.Stdin)
		if err != nil {
			return err
		}
		return f.contents("<stdin>", data)
	}
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return f.file(path)
	}
	root := path + string(filepath.Separator) // so that a link to a folder is followed
	return filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			f.report(err)
		case path == root:
		case strings.HasPrefix(entry.Name(), ".") || entry.Name() == "node_modules":
			if entry.IsDir() {
				return filepath.SkipDir
			}
		case strings.EqualFold(filepath.Ext(path), ".oz"):
			if info, err := os.Stat(path); err != nil || info.Mode().IsRegular() {
				f.report(f.file(path))
			}
		}
		return nil
	})
}

func (f *formatter) file(path string) error {
	r, err := os.Open(path)
	if err != nil {
		return err
	}
	data, err := syntax.ReadBytes(r)
	if err := errors.Join(err, r.Close()); err != nil {
		return err
	}
	return f.contents(path, data)
}

func (f *formatter) contents(path string, data []byte) error {
	formatted, err := format.Bytes(path, data)
	switch {
	case err != nil:
		return err
	case !f.write && !f.check:
		_, err = os.Stdout.Write(formatted)
		return err
	case bytes.Equal(formatted, data):
		return nil
	}
	if f.check {
		f.status = max(f.status, statusFindings)
		_, err = fmt.Println(finding.Printable(path))
	}
	if f.write && err == nil {
		if err = replaceFile(path, formatted); err != nil {
			return fmt.Errorf("cannot replace %s: %w", path, err)
		}
	}
	return err
}

func (f *formatter) report(err error) {
	if err == nil {
		return
	}
	f.status = statusUsage
	bad, ok := errors.AsType[*format.SyntaxError](err)
	if !ok {
		complain(err, statusUsage)
		return
	}
	for _, e := range bad.Errors {
		_ = finding.WriteText(os.Stderr, *check.SyntaxFinding(e), cli.Color(os.Stderr))
	}
}

// replaceFile gives the file that path leads to new contents in one step, so
// that a crash or a full disk leaves the old ones.
func replaceFile(path string, data []byte) error {
	path, err := filepath.EvalSymlinks(path)
	if err != nil {
		return err
	}
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return errors.New("it is not a regular file")
	case info.Mode().Perm()&0o222 == 0:
		return errors.New("it is read-only")
	}
	temporary, err := os.CreateTemp(filepath.Dir(path), ".ozfmt-*")
	if err != nil {
		return err
	}
	_, err = temporary.Write(data)
	if err = errors.Join(err, temporary.Chmod(info.Mode()), temporary.Sync(), temporary.Close()); err == nil {
		err = os.Rename(temporary.Name(), path)
	}
	if err != nil {
		_ = os.Remove(temporary.Name())
	}
	return err
}
