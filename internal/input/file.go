// Package input is the one place that reads the files that users write. It turns text as any editor
// or spreadsheet saves it into plain UTF-8, parses YAML and CSV within stated bounds, decodes maps
// by tables of keys, and collects every problem with its file and line.
//
// This floor also reads MAP values as people write them (notation) and the rules of scripted nodes (rule), and
// describes its tables to editors (schema).
package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"coresim/internal/kernel/tree"
)

// The largest files that are read, in bytes.
const (
	MaxYAMLSize = 16 << 20
	MaxCSVSize  = 512 << 20
)

// ReadFile returns the bytes of a file of at most limit bytes. The error starts with the path.
func ReadFile(path string, limit int) ([]byte, error) {
	data, err := readFile(path, limit)
	if err != nil {
		if inner, ok := errors.AsType[*fs.PathError](err); ok {
			err = inner.Err
		}
		return nil, fmt.Errorf("%s: %w", tree.Printable(path), err)
	}
	return data, nil
}

func readFile(path string, limit int) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close() //nolint:errcheck // only read from
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	if info.Size() > int64(limit) {
		return nil, errTooLarge(limit)
	}
	// A pipe has no size, so the limit is applied again while reading.
	buf := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	if _, err := buf.ReadFrom(io.LimitReader(f, int64(limit)+1)); err != nil {
		return nil, err
	}
	if buf.Len() > limit {
		return nil, errTooLarge(limit)
	}
	return buf.Bytes(), nil
}

// SameFile reports whether two paths lead to one file.
func SameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

func errTooLarge(limit int) error {
	return fmt.Errorf("the file is larger than the limit of %d MiB", limit>>20)
}

// File reads the path of another file, which is relative to the folder of this one. It takes the
// separators of any system, so that a folder of files can move between them.
func (v Value) File() string {
	path := filepath.FromSlash(strings.ReplaceAll(v.Word(), `\`, "/"))
	if path == "" || filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(v.problems.File), path)
}
