package figure

import (
	"bytes"
	"fmt"
	"image/color"
	"io"
	"strings"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"

	"workbench/internal/table"
)

// writePDF writes one page, with the letters that it uses embedded.
func (r *recording) writePDF(w io.Writer, title string) error {
	var typeface bytes.Buffer
	if _, err := face(labelSize).Face.WriteSourceTo(nil, &typeface); err != nil {
		return fmt.Errorf("embedding the font: %w", err)
	}
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: r.width.Points(), Ht: r.height.Points()}})
	doc.SetTitle(strings.Map(withinFont, table.Printable(title)), true)
	doc.AddUTF8FontFromBytes("sans", "", typeface.Bytes())
	doc.AddPage()
	doc.SetLineJoinStyle("round")
	for _, s := range r.shapes {
		r.drawShape(doc, s)
	}
	setColour(doc, ink)
	for _, l := range r.labels {
		x, y := l.at.X.Points(), (r.height - l.at.Y).Points()
		doc.SetFont("sans", "", l.size.Points())
		doc.TransformBegin()
		doc.TransformRotate(l.degrees, x, y)
		doc.Text(x, y, l.text)
		doc.TransformEnd()
	}
	return doc.Output(w)
}

func (r *recording) drawShape(doc *fpdf.Fpdf, s shape) {
	colour, operation := s.pen.fill, "F"
	if s.pen.width > 0 {
		colour, operation = s.pen.stroke, "D"
		doc.SetLineWidth(s.pen.width.Points())
		doc.SetDashPattern(collect(s.pen.dashes, vg.Length.Points), 0)
	}
	setColour(doc, colour)
	for _, step := range s.outline {
		switch x, y := step.Pos.X.Points(), (r.height - step.Pos.Y).Points(); step.Type {
		case vg.MoveComp:
			doc.MoveTo(x, y)
		case vg.LineComp:
			doc.LineTo(x, y)
		case vg.CloseComp:
			doc.ClosePath()
		}
	}
	doc.DrawPath(operation)
}

func setColour(doc *fpdf.Fpdf, c color.NRGBA) {
	for _, set := range []func(r, g, b int){doc.SetFillColor, doc.SetDrawColor, doc.SetTextColor} {
		set(int(c.R), int(c.G), int(c.B))
	}
	doc.SetAlpha(float64(c.A)/0xff, "Normal")
}
