package figure

import (
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const annexLine vg.Length = 13

// annex is a named series of texts outside a panel's axes, one for each tick.
type annex struct {
	name  string
	cells []string
}

// footer is a table under a panel. Its columns stand under the ticks of the horizontal axis.
type footer struct {
	heading string
	rows    []annex
}

func (f footer) height() vg.Length {
	if len(f.rows) == 0 {
		return 0
	}
	return vg.Length(len(f.rows)+1)*annexLine + edge
}

// width is the room that an annex needs as a column.
func (a annex) width() vg.Length {
	if len(a.cells) == 0 {
		return 0
	}
	widest := widthOf(a.name, textStyle(tickSize))
	for _, cell := range a.cells {
		widest = max(widest, widthOf(cell, textStyle(tickSize)))
	}
	return widest + 2*edge
}

// drawAnnexes writes the footer and the side column in the room that the axes left free within c.
func (p panel) drawAnnexes(c, area draw.Canvas) {
	write := func(align text.XAlignment, x, y vg.Length, words string) {
		style := textStyle(tickSize)
		style.XAlign = align
		c.FillText(style, vg.Point{X: x, Y: y}, words)
	}
	y := c.Min.Y + vg.Length(len(p.footer.rows))*annexLine
	write(text.XLeft, c.Min.X, y, p.footer.heading)
	for _, row := range p.footer.rows {
		y -= annexLine
		write(text.XLeft, c.Min.X, y, row.name)
		for i, cell := range row.cells {
			write(text.XCenter, area.X(p.x.share(p.x.ticks[i].Value)), y, cell)
		}
	}
	write(text.XRight, c.Max.X, area.Max.Y+edge, p.side.name)
	for i, cell := range p.side.cells {
		write(text.XRight, c.Max.X, area.Y(p.y.share(p.y.ticks[i].Value))-0.32*tickSize, cell)
	}
}
