package figure

import (
	"fmt"
	"html"
	"image/color"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"

	"workbench/internal/table"
)

// units converts to the SVG's own unit, a tenth of a point, in which short whole numbers are fine enough.
func units(length vg.Length) int { return int(math.Round(10 * length.Points())) }

// svg writes the recording, and then the markup in overlay.
func (r *recording) svg(title, overlay string) string {
	var out strings.Builder
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" role="img" width="%gpt" height="%gpt" viewBox="0 0 %d %d"`+
		` font-family="Liberation Sans,Arial,Helvetica,sans-serif" stroke-linejoin="round"%s>`+"\n",
		r.width, r.height, units(r.width), units(r.height), colourAttributes("fill", ink))
	fmt.Fprintf(&out, "<title>%s</title>\n", html.EscapeString(strings.Map(anyScript, table.Printable(title))))
	out.WriteString(`<rect width="100%" height="100%" fill="#fff"/>` + "\n")
	for _, s := range r.shapes {
		out.WriteString(pathElement(pathData(s.outline, r.height), s.pen))
	}
	for _, l := range r.labels {
		x, y := units(l.at.X), units(r.height-l.at.Y)
		fmt.Fprintf(&out, `<text x="%d" y="%d" font-size="%d"`, x, y, units(l.size))
		// A viewer that lacks the font would set the text wider, and over its neighbour.
		if !strings.ContainsFunc(l.text, func(r rune) bool { return !inFont(r) }) {
			fmt.Fprintf(&out, ` textLength="%d" lengthAdjust="spacingAndGlyphs"`, units(textStyle(l.size).Width(l.text)))
		}
		if l.degrees != 0 {
			fmt.Fprintf(&out, ` transform="rotate(%.4g %d %d)"`, -l.degrees, x, y)
		}
		fmt.Fprintf(&out, ">%s</text>\n", html.EscapeString(l.text))
	}
	return out.String() + overlay + "</svg>\n"
}

func pathElement(data string, p pen) string {
	attributes := colourAttributes("fill", p.fill)
	if p.width > 0 {
		attributes += fmt.Sprintf(`%s stroke-width="%d"`, colourAttributes("stroke", p.stroke), units(p.width))
	}
	if len(p.dashes) > 0 {
		dashes := collect(p.dashes, func(dash vg.Length) string { return strconv.Itoa(units(dash)) })
		attributes += ` stroke-dasharray="` + strings.Join(dashes, " ") + `"`
	}
	return `<path d="` + data + `"` + attributes + "/>\n"
}

func colourAttributes(property string, c color.NRGBA) string {
	if c.A == 0 {
		return " " + property + `="none"`
	}
	attributes := fmt.Sprintf(` %s="#%02x%02x%02x"`, property, c.R, c.G, c.B)
	if c.A < 0xff {
		attributes += fmt.Sprintf(` %s-opacity="%.2f"`, property, float64(c.A)/0xff)
	}
	return attributes
}

// pathData writes each line as a step from the point before, which takes half the space.
func pathData(outline vg.Path, height vg.Length) string {
	var data []byte
	var lastX, lastY int
	for i, step := range outline {
		x, y := units(step.Pos.X), units(height-step.Pos.Y)
		switch step.Type {
		case vg.MoveComp:
			data = appendNumber(appendNumber(append(data, 'M'), x), y)
		case vg.LineComp:
			if outline[i-1].Type != vg.LineComp {
				data = append(data, 'l')
			}
			data = appendNumber(appendNumber(data, x-lastX), y-lastY)
		case vg.CloseComp:
			data = append(data, 'z')
		}
		lastX, lastY = x, y
	}
	return string(data)
}

func appendNumber(data []byte, n int) []byte {
	if afterDigit := data[len(data)-1] <= '9'; afterDigit && n >= 0 {
		data = append(data, ' ')
	}
	return strconv.AppendInt(data, int64(n), 10)
}
