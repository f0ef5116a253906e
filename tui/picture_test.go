package tui

import (
	"bytes"
	"encoding/xml"
	"flag"
	"fmt"
	"os"
	"testing"

	"github.com/gdamore/tcell/v2"
)

var update = flag.Bool("update", false, "write the picture of the UI anew")

const picturePath = "../docs/ui.svg"

func TestThePictureIsCurrent(t *testing.T) {
	useUI(t, size{144, 42}, true, live(builtin()), func(me *user) {
		me.press("Enter")
		me.run("sms alice bob hello")
		me.click("updateLocation  ")
		me.press("Right", "Down", "Esc")
		me.see("imsi has 10")
		cells, _ := me.display.last()
		picture := pictureOf(cells)
		if *update {
			if err := os.WriteFile(picturePath, picture, 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if !bytes.Equal(picture, bytes.ReplaceAll(readFile(t, picturePath), []byte("\r\n"), []byte("\n"))) {
			t.Errorf("%s is not what the UI shows now; go generate ./tui draws it anew", picturePath)
		}
	})
}

// The measures of a cell in pixels, and the colours of a dark terminal.
const (
	cellWidth, cellHeight, border = 9, 19, 12
	paper, ink                    = "#101216", "#dfe3e8"
)

// pictureOf draws a screen as SVG. Each word and each line has its place given, so that no font can
// push the columns out of line.
func pictureOf(cells [][]cell) []byte {
	var svg bytes.Buffer
	width, height := len(cells[0])*cellWidth+2*border, len(cells)*cellHeight+2*border
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[2]d" viewBox="0 0 %[1]d %[2]d" font-size="15"`+
		` font-family="'DejaVu Sans Mono',Menlo,Consolas,monospace">`+"\n"+`<rect width="%[1]d" height="%[2]d" rx="8" fill="%[3]s"/>`+"\n", width, height, paper)
	kind := func(c cell) string {
		if c.text == " " || c.text == "─" || c.text == "│" {
			return c.text
		}
		return "text"
	}
	for y, row := range cells {
		for from, to := 0, 0; from < len(row); from = to {
			for to < len(row) && row[to].style == row[from].style && kind(row[to]) == kind(row[from]) {
				to++
			}
			drawRun(&svg, border+from*cellWidth, border+y*cellHeight, row[from:to])
		}
		svg.WriteByte('\n')
	}
	return append(svg.Bytes(), "</svg>\n"...)
}

func drawRun(svg *bytes.Buffer, x, y int, run []cell) {
	fg, _, attributes := run[0].style.Decompose()
	colour, extra, width := ink, "", len(run)*cellWidth
	if fg != tcell.ColorDefault {
		colour = fmt.Sprintf("#%06x", fg.Hex())
	}
	if attributes&tcell.AttrReverse != 0 {
		fmt.Fprintf(svg, `<rect x="%d" y="%d" width="%d" height="%d" fill="%s" shape-rendering="crispEdges"/>`, x, y, width, cellHeight, colour)
		colour = paper
	}
	if attributes&tcell.AttrDim != 0 {
		extra = ` opacity=".55"`
	}
	switch run[0].text {
	case " ":
	case "─":
		fmt.Fprintf(svg, `<path d="M%d %d.5h%d" stroke="%s"%s/>`, x, y+cellHeight/2, width, colour, extra)
	case "│":
		fmt.Fprintf(svg, `<path d="M%d.5 %dv%d" stroke="%s"%s/>`, x+cellWidth/2, y, cellHeight, colour, extra)
	default:
		if attributes&tcell.AttrBold != 0 {
			extra += ` font-weight="bold"`
		}
		fmt.Fprintf(svg, `<text x="%d" y="%d" textLength="%d" fill="%s"%s>`, x, y+cellHeight-5, width, colour, extra)
		_ = xml.EscapeText(svg, []byte(textOf(run))) // a buffer does not fail
		svg.WriteString("</text>")
	}
}
