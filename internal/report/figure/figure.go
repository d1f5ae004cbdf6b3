// Package figure draws stored results, for the page, for files and for the terminal.
package figure

import (
	"fmt"
	"image/color"
	"io"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

// A panel is this small beside its lettering so that it stays legible on a phone and in one column of a journal.
const (
	panelWidth  vg.Length = 360
	panelHeight vg.Length = 290
	pngDPI                = 300
)

// Figure is a drawing that can be written in any of the Formats.
type Figure struct {
	Title   string
	Caption string // how to read it
	panels  []panel

	extraHeight vg.Length // of each panel, for a footer or for many rows
}

// Formats lists what Write accepts.
func Formats() []string { return []string{"svg", "png", "pdf"} }

// Write draws the figure in one of the Formats.
func (f Figure) Write(w io.Writer, format string) error {
	switch format {
	case "svg":
		_, err := io.WriteString(w, f.SVG())
		return err
	case "png":
		return f.writePNG(w)
	case "pdf":
		return f.record(withinFont).writePDF(w, f.Title)
	}
	return fmt.Errorf("a figure cannot be saved as %q; use one of %s", format, strings.Join(Formats(), ", "))
}

// SVG returns an svg element, with all text escaped, that also serves as a file.
func (f Figure) SVG() string { return f.record(anyScript).svg(f.Title, "") }

func (f Figure) writePNG(w io.Writer) error {
	canvas := vgimg.NewWith(vgimg.UseWH(f.size()), vgimg.UseDPI(pngDPI), vgimg.UseBackgroundColor(color.White))
	f.draw(draw.New(canvas), withinFont)
	_, err := vgimg.PngCanvas{Canvas: canvas}.WriteTo(w)
	return err
}

func (f Figure) record(letter lettering) *recording {
	r := newRecording(f.size())
	f.draw(draw.New(r), letter)
	return r
}

// tiles sets the panels two abreast.
func (f Figure) tiles() draw.Tiles {
	count := max(1, len(f.panels))
	return draw.Tiles{Cols: min(2, count), Rows: (count + 1) / 2}
}

func (f Figure) size() (width, height vg.Length) {
	tiles := f.tiles()
	return vg.Length(tiles.Cols) * panelWidth, vg.Length(tiles.Rows) * (panelHeight + f.extraHeight)
}

func (f Figure) draw(c draw.Canvas, letter lettering) {
	tiles := f.tiles()
	for i, p := range f.panels {
		area := p.drawFrame(tiles.At(c, i%tiles.Cols, i/tiles.Cols), letter)
		for _, l := range p.layers {
			l.paint(area, p.place(l, area))
		}
	}
}
