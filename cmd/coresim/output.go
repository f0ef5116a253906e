package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
)

// outputFile is opened before a run, so that a bad path is found at once, but keeps what it held
// until the first Write.
type outputFile struct {
	flag    string
	file    *os.File
	info    fs.FileInfo
	existed bool // as a regular file
	created bool
	written bool
}

func openOutput(flag, path string) (*outputFile, error) {
	_, err := os.Lstat(path)
	o := &outputFile{flag: flag, created: errors.Is(err, fs.ErrNotExist)}
	if o.file, err = os.OpenFile(path, os.O_WRONLY|os.O_CREATE, 0o666); err != nil {
		return nil, fmt.Errorf("--%s: %w", flag, err)
	}
	if o.info, err = o.file.Stat(); err != nil {
		return nil, errors.Join(err, o.Close())
	}
	o.existed = !o.created && o.info.Mode().IsRegular()
	return o, nil
}

// is reports whether path leads to the same regular file.
func (o *outputFile) is(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && os.SameFile(info, o.info)
}

func (o *outputFile) Write(b []byte) (int, error) {
	if !o.written && o.existed {
		if err := o.file.Truncate(0); err != nil {
			return 0, err
		}
	}
	o.written = true
	return o.file.Write(b)
}

// Close leaves no empty file behind where there was none.
func (o *outputFile) Close() error {
	err := o.file.Close()
	if o.created && !o.written {
		err = errors.Join(err, os.Remove(o.file.Name()))
	}
	return err
}
