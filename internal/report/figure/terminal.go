package figure

import (
	"bytes"
	"fmt"
	"math"
	"strings"

	"workbench/internal/record"
	"workbench/internal/report"
	"workbench/internal/table"
)

const (
	textColumns = 66
	textRows    = 19
)

// DrawPath is Path for a terminal: plain text of at most 80 columns, with axes and a legend.
func DrawPath(run record.Run, grid []float64, path record.Path, selections []record.Prediction) []string {
	s := sketch{curve: newCurve(run, grid, path, selections)}
	for range textRows {
		s.cells = append(s.cells, bytes.Repeat([]byte{' '}, textColumns))
	}
	legend := []string{"* admissible   o not admissible", ". within the bound b (not a confidence interval)"}
	s.shadeBounds()
	if finite(s.observed) {
		copy(s.cells[s.row(s.observed)], bytes.Repeat([]byte{'-'}, textColumns))
		legend = append(legend, "- observed "+table.Rounded(s.observed))
	}
	s.along(func(column, k int, y, _ float64) {
		s.cells[s.row(y)][column] = 'o'
		if s.admissible[k] {
			s.cells[s.row(y)][column] = '*'
		}
	})
	legend = append(legend, s.markSelections()...)
	return append(s.framed(report.TargetOf(run).PathQuantity()), legend...)
}

// sketch is a curve drawn in characters.
type sketch struct {
	curve
	cells [][]byte
}

func cell(share float64, count int) int {
	if !(share > 0) {
		return 0
	}
	return int(math.Round(min(1, share) * float64(count-1)))
}

func (s sketch) row(y float64) int { return textRows - 1 - cell(s.y.share(y), textRows) }

func (s sketch) column(x float64) int { return cell(s.x.share(x), textColumns) }

// along visits each grid point k, and the columns between it and the next, with the prediction and bound there.
func (s sketch) along(visit func(column, k int, y, bound float64)) {
	for k, at := range s.points {
		next := min(k+1, len(s.points)-1)
		first, last := s.column(at.x), s.column(s.points[next].x)
		visit(first, k, at.y, s.bounds[k])
		for column := first + 1; column < last; column++ {
			share := float64(column-first) / float64(last-first)
			visit(column, k+int(math.Round(share)), at.y+share*(s.points[next].y-at.y), s.bounds[k]+share*(s.bounds[next]-s.bounds[k]))
		}
	}
}

func (s sketch) shadeBounds() {
	s.along(func(column, _ int, y, bound float64) {
		for row := s.row(y + bound); row <= s.row(y-bound); row++ {
			s.cells[row][column] = '.'
		}
	})
}

// markSelections returns their legend. Selections that fall in one cell share its letter.
func (s sketch) markSelections() (legend []string) {
	const letters = "ABCDEFGHJKLMN"
	used := 0
	for _, selection := range s.selections {
		at := s.place(selection)
		mark := &s.cells[s.row(at.y)][s.column(at.x)]
		if selection.Method == report.PAV {
			*mark = 'P'
		} else if *mark < 'A' || *mark > 'Z' {
			*mark = letters[used%len(letters)]
			used++
		}
		legend = append(legend, fmt.Sprintf("%c %s selects t = %s and predicts %s",
			*mark, selection.Method, table.Brief(selection.T), table.Rounded(selection.Predicted)))
	}
	return legend
}

// framed puts the axes around the cells.
func (s sketch) framed(quantity string) []string {
	labels, margin := make([]string, textRows), 0
	for _, tick := range s.y.ticks {
		labels[s.row(tick.Value)], margin = tick.Label, max(margin, len(tick.Label))
	}
	drawn := []string{quantity}
	for row, cells := range s.cells {
		drawn = append(drawn, strings.TrimRight(fmt.Sprintf("%*s |%s", margin, labels[row], cells), " "))
	}
	indent, rule, scale := strings.Repeat(" ", margin+1), bytes.Repeat([]byte{'-'}, textColumns), ""
	for _, tick := range s.x.ticks {
		column := s.column(tick.Value)
		rule[column] = '+'
		if gap := margin + 2 + column - len(tick.Label)/2 - len(scale); gap > 0 {
			scale += strings.Repeat(" ", gap) + tick.Label
		}
	}
	return append(drawn, indent+"+"+string(rule), scale, indent+strings.Repeat(" ", (textColumns-len(s.x.label))/2)+s.x.label)
}
