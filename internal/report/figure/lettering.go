package figure

import (
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"workbench/internal/table"
)

const (
	labelSize vg.Length = 11.5
	tickSize  vg.Length = 10.5
)

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func face(size vg.Length) font.Face { return font.DefaultCache.Lookup(sans(size), size) }

// textStyle starts text at the point given, and stands it on that point.
func textStyle(size vg.Length) text.Style {
	return text.Style{Color: ink, Font: sans(size), YAlign: -0.085, Handler: plot.DefaultTextHandler}
}

// lettering replaces a character that a format cannot show.
type lettering func(rune) rune

// anyScript suits SVG, whose viewer finds the fonts. XML forbids two characters that Printable keeps.
func anyScript(r rune) rune {
	if r == 0xfffe || r == 0xffff {
		return unicode.ReplacementChar
	}
	return r
}

// withinFont suits PNG and PDF, whose one font has Latin, Greek and Cyrillic.
func withinFont(r rune) rune {
	if !inFont(r) {
		return '□'
	}
	return r
}

func inFont(r rune) bool {
	glyph, err := face(labelSize).Face.GlyphIndex(nil, r)
	return err == nil && glyph != 0
}

// fit makes one line of a user's text. If that is too wide it loses its middle, since a unit stands at its end.
func (letter lettering) fit(label string, size, room vg.Length) string {
	const longest = 120
	runes, style := []rune(strings.Map(letter, table.Printable(label))), textStyle(size)
	label = string(runes)
	for kept := min(len(runes), longest); kept > 0 && (len(label) > 4*longest || widthOf(label, style) > room); kept-- {
		label = string(runes[:kept-kept/3]) + "…" + string(runes[len(runes)-kept/3:])
	}
	return label
}

// widthOf allows a full square for each character that the viewer must take from another font.
func widthOf(label string, style text.Style) vg.Length {
	return style.Width(strings.Map(func(r rune) rune {
		if !inFont(r) {
			return '—'
		}
		return r
	}, label))
}
