// Package tui is the terminal UI of the coresim program. Its options are made of internal types, so it
// is of no use to other programs.
//
// The model is in internal/model, and the drawing of lines in internal/render. This package has the
// panels, one a file, and their keys.
package tui

//go:generate go test . -run TestThePictureIsCurrent -update

import (
	"context"
	"fmt"
	"os"

	"github.com/gdamore/tcell/v2"

	"coresim/internal/inspect/dissect"
	"coresim/topology"
	"coresim/tui/internal/model"
)

// Setup is the network to run, and the scenario to walk through if there is one.
type Setup = model.Setup

// Run shows a network on the terminal until the user quits or ctx ends.
func Run(ctx context.Context, setup Setup) error {
	u, err := newLiveUI(setup)
	if err != nil {
		return err
	}
	defer func() { u.session.Close() }() // not the first, if a lab has been opened
	u.course.record = model.OpenRecord()
	if setup.Course != "" {
		if err := u.course.show(setup.Course); err != nil {
			return err
		}
	}
	return onTerminal(ctx, u)
}

// View shows the messages of a capture from a frame on. names, which may be nil, is the network
// that the capture is of.
func View(ctx context.Context, title string, source *dissect.Source, firstFrame int, names *topology.Network) error {
	capture, err := model.ReadCapture(ctx, source, firstFrame, names)
	if err != nil {
		return fmt.Errorf("%s: %w", title, err)
	}
	return onTerminal(ctx, newCaptureUI(title, capture))
}

func onTerminal(ctx context.Context, u *ui) error {
	screen, err := tcell.NewScreen()
	if err == nil {
		err = screen.Init()
	}
	if err != nil {
		return fmt.Errorf("this terminal cannot show the UI (TERM is %q): %w", os.Getenv("TERM"), err)
	}
	return newApp(u, screen, os.Getenv("NO_COLOR") == "").run(ctx)
}
