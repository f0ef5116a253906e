package main

import (
	"io"
	"os"
	"strconv"

	"golang.org/x/term"

	"coresim/internal/drive/scenario"
	"coresim/internal/inspect/trace"
)

const minWidth = 40

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// styleOf says how to lay out text for w: as wide as COLUMNS or else the terminal, and in colour only on a terminal.
func styleOf(w io.Writer) trace.Style {
	style := trace.Style{Width: scenario.DefaultWidth}
	if file, ok := w.(*os.File); ok && isTerminal(file) {
		style.Colour = os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
		if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
			style.Width = width
		}
	}
	if width, err := strconv.Atoi(os.Getenv("COLUMNS")); err == nil && width > 0 {
		style.Width = width
	}
	style.Width = max(style.Width, minWidth)
	return style
}
