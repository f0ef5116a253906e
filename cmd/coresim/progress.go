package main

import (
	"fmt"
	"io"
	"sync"
	"time"
)

// progress keeps a line up to date on a terminal. Anywhere else it adds one now and then.
type progress struct {
	out      io.Writer
	terminal bool
	done     chan struct{}

	mu      sync.Mutex
	shown   int // the length of the line on the terminal
	stopped bool
}

// startProgress calls ask from time to time, on a goroutine of its own. Any goroutine may call show.
func startProgress(out io.Writer, ask func(show func(line string))) *progress {
	p := &progress{out: out, terminal: isTerminal(out), done: make(chan struct{})}
	ticker := time.NewTicker(2 * time.Second)
	if p.terminal {
		ticker.Reset(200 * time.Millisecond)
	}
	go func() {
		defer ticker.Stop()
		for {
			select {
			case <-ticker.C:
				ask(p.show)
			case <-p.done:
				return
			}
		}
	}()
	return p
}

func (p *progress) show(line string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	switch {
	case p.stopped:
	case p.terminal:
		line = line[:min(len(line), styleOf(p.out).Width-1)]
		fmt.Fprintf(p.out, "\r%-*s", p.shown, line)
		p.shown = len(line)
	default:
		fmt.Fprintln(p.out, line)
	}
}

// stop takes the line off the terminal.
func (p *progress) stop() {
	p.mu.Lock()
	defer p.mu.Unlock()
	close(p.done)
	if p.stopped = true; p.shown > 0 {
		fmt.Fprintf(p.out, "\r%*s\r", p.shown, "")
	}
}
