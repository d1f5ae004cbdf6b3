package figure

import (
	"image"
	"image/color"
	"math"
	"math/cmplx"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// recording is a vg.Canvas that keeps straight-edged outlines and text, to be
// written as SVG or PDF. It stands in for vgsvg, whose style attributes the
// page's security policy forbids, and for vgpdf, which garbles text beyond ASCII.
type recording struct {
	width, height vg.Length
	shapes        []shape
	labels        []label // drawn over the shapes

	state
	saved []state
}

type shape struct {
	outline vg.Path
	pen     pen
}

type label struct {
	text    string
	at      vg.Point // where its baseline starts
	size    vg.Length
	degrees float64 // anticlockwise
}

// state maps a point p, as a complex number, to origin + turn·p.
type state struct {
	line         pen
	origin, turn complex128
}

func newRecording(width, height vg.Length) *recording {
	return &recording{width: width, height: height, state: state{turn: 1}}
}

func (s state) locate(p vg.Point) vg.Point {
	z := s.origin + s.turn*complex(p.X.Points(), p.Y.Points())
	return vg.Point{X: vg.Length(real(z)), Y: vg.Length(imag(z))}
}

func (r *recording) Size() (width, height vg.Length) { return r.width, r.height }

func (r *recording) SetLineWidth(width vg.Length) { r.line.width = width }

func (r *recording) SetLineDash(dashes []vg.Length, _ vg.Length) { r.line.dashes = dashes }

func (r *recording) SetColor(c color.Color) {
	r.line.stroke, _ = color.NRGBAModel.Convert(c).(color.NRGBA)
}

func (r *recording) Rotate(radians float64) { r.turn *= cmplx.Rect(1, radians) }

func (r *recording) Translate(by vg.Point) {
	r.origin += r.turn * complex(by.X.Points(), by.Y.Points())
}

func (r *recording) Push() { r.saved = append(r.saved, r.state) }

func (r *recording) Pop() { r.state, r.saved = r.saved[len(r.saved)-1], r.saved[:len(r.saved)-1] }

// No figure stretches the canvas or holds an image.
func (*recording) Scale(_, _ float64)                  {}
func (*recording) DrawImage(vg.Rectangle, image.Image) {}

func (r *recording) Stroke(outline vg.Path) { r.add(outline, r.line) }

func (r *recording) Fill(outline vg.Path) { r.add(outline, pen{fill: r.line.stroke}) }

func (r *recording) add(outline vg.Path, p pen) {
	r.shapes = append(r.shapes, shape{pen: p, outline: collect(outline, func(step vg.PathComp) vg.PathComp {
		step.Pos = r.locate(step.Pos)
		return step
	})})
}

func (r *recording) FillString(f font.Face, at vg.Point, text string) {
	r.labels = append(r.labels, label{text, r.locate(at), f.Font.Size, cmplx.Phase(r.turn) * 180 / math.Pi})
}
