package server

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"
)

// Capture says where the messages are recorded.
type Capture struct {
	Path   string        // not a symbolic link
	Stream *os.File      // the pipe or device at Path, if that is no regular file; the server closes it
	Size   int64         // at which a new file is started; 0 for none
	Every  time.Duration // after which a new file is started; 0 for never
	Keep   int           // how many earlier files stay; 0 for all
}

// stamp is the part of an earlier file's name that says when it was moved aside, in UTC. It sorts by age.
const stamp = "20060102T150405.000Z"

// captureFile is a capture that is only ever whole packets under one header. A file is never emptied.
type captureFile struct {
	Capture
	header []byte

	file   *os.File // nil before the first packet, and after the reader of a pipe has gone
	size   int64    // with the header
	opened time.Time
}

// append writes whole packets. If that fails, a file ends with the last whole one before.
func (c *captureFile) append(packets []byte) error {
	if c.file == nil {
		if err := c.open(); err != nil {
			return err
		}
	}
	if c.size == 0 {
		packets = append(c.header[:len(c.header):len(c.header)], packets...)
	}
	_, err := c.file.Write(packets)
	switch {
	case err == nil:
		c.size += int64(len(packets))
	case c.Stream != nil || c.file.Truncate(c.size) != nil:
		_ = c.close() // the first error says more
	}
	return err
}

func (c *captureFile) open() (err error) {
	c.size, c.opened = 0, time.Now()
	if c.Stream != nil {
		c.file, err = os.OpenFile(c.Path, os.O_WRONLY|syscall.O_NONBLOCK, 0) // fails while a pipe has no reader
		return err
	}
	mode := fs.FileMode(0o666)
	if info, err := os.Stat(c.Path); err == nil && info.Size() > 0 {
		if err := c.moveAside(info); err != nil {
			return err
		}
		mode = info.Mode().Perm() // a capture has vectors, which its owner may have hidden
	}
	c.file, err = os.OpenFile(c.Path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, mode)
	return err
}

func (c *captureFile) close() error {
	file := c.file
	if c.file, c.size = nil, 0; file == nil {
		return nil
	}
	return file.Close()
}

func (c *captureFile) hasPackets() bool { return c.size > int64(len(c.header)) }

// review closes a file whose time is over, or that somebody else has moved, deleted or emptied.
func (c *captureFile) review() error {
	if c.file == nil || c.Stream != nil {
		return nil
	}
	ours, err := c.file.Stat()
	named, missing := os.Stat(c.Path)
	if err != nil || missing != nil || !os.SameFile(ours, named) || ours.Size() != c.size ||
		c.Every > 0 && c.hasPackets() && time.Since(c.opened) >= c.Every {
		return c.close()
	}
	return nil
}

// nameParts returns what stands before and after the stamp in the names of earlier files.
func (c *captureFile) nameParts() (before, after string) {
	name := filepath.Base(c.Path)
	return strings.TrimSuffix(name, filepath.Ext(name)) + "-", filepath.Ext(name)
}

func (c *captureFile) moveAside(info fs.FileInfo) error {
	if !info.Mode().IsRegular() {
		return fmt.Errorf("%s is no longer a file", c.Path)
	}
	before, after := c.nameParts()
	earlier := c.earlier()
	at := time.Now().UTC().Truncate(time.Millisecond)
	if len(earlier) > 0 { // the newest must sort last, whatever the clock has done
		if last := earlier[len(earlier)-1].at; !at.After(last) {
			at = last.Add(time.Millisecond)
		}
	}
	if err := os.Rename(c.Path, filepath.Join(filepath.Dir(c.Path), before+at.Format(stamp)+after)); err != nil {
		return fmt.Errorf("the last capture cannot be moved aside: %w", err)
	}
	for ; c.Keep > 0 && len(earlier) >= c.Keep; earlier = earlier[1:] {
		if earlier[0].regular {
			_ = os.Remove(earlier[0].path) // the next rotation tries again, and the capture matters more
		}
	}
	return nil
}

type earlierFile struct {
	path    string
	at      time.Time
	regular bool
}

// earlier returns the files that have exactly the names that moveAside gives, oldest first.
func (c *captureFile) earlier() (files []earlierFile) {
	before, after := c.nameParts()
	entries, _ := os.ReadDir(filepath.Dir(c.Path)) // what cannot be listed is kept
	for _, entry := range entries {
		at, err := time.Parse(stamp, strings.TrimSuffix(strings.TrimPrefix(entry.Name(), before), after))
		if err == nil && entry.Name() == before+at.Format(stamp)+after {
			files = append(files, earlierFile{filepath.Join(filepath.Dir(c.Path), entry.Name()), at, entry.Type().IsRegular()})
		}
	}
	return files
}
