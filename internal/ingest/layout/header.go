package layout

import (
	"slices"
	"strings"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/missing"
	"workbench/internal/ingest/text"
)

// headerSearch looks for the row that names the columns.
type headerSearch struct {
	rows    []text.Row
	width   int
	fullest int   // the most cells that a row fills
	corner  int   // the first column in use
	numeric []int // columns that mostly hold numbers
}

func newHeaderSearch(rows []text.Row, width int) *headerSearch {
	const columnsToTry = 200
	s := &headerSearch{rows: rows, width: width, corner: width - 1}
	full := items.Filter(rows, func(row text.Row) bool { return len(row.Cells) == width && !row.IsComment() })
	for _, row := range full {
		s.fullest = max(s.fullest, filled(row))
	}
	full = items.Filter(full, s.isFull)
	for _, row := range full {
		s.corner = min(s.corner, max(0, slices.IndexFunc(row.Cells, isFilled)))
	}
	for column := range min(width, columnsToTry) {
		if IsNumeric(text.Column(rows[len(rows)/4:], column)) {
			s.numeric = append(s.numeric, column)
		}
	}
	return s
}

func filled(row text.Row) int { return items.Count(row.Cells, isFilled) }

// isFull tells a row of the table from a title.
func (s *headerSearch) isFull(row text.Row) bool {
	lacksCorner := s.fullest == 2 && (len(row.Cells) == 1 || row.Cells[0] == "")
	return len(row.Cells) >= s.width/2 && (2*filled(row) > s.fullest || lacksCorner)
}

// numericCells gives a row's cells in the numeric columns; a short row lacks its first cell.
func (s *headerSearch) numericCells(row text.Row) []string {
	var cells []string
	for _, column := range s.numeric {
		if len(row.Cells) == s.width-1 {
			column--
		}
		if column >= 0 {
			cells = append(cells, row.Cell(column))
		}
	}
	return cells
}

func (s *headerSearch) isData(row text.Row) bool { return IsNumeric(s.numericCells(row)) }

func (s *headerSearch) isAllWords(row text.Row) bool {
	return len(s.numeric) > 0 && len(row.Cells) >= s.width && row.Cell(s.corner) != "" &&
		!slices.ContainsFunc(s.numericCells(row), func(cell string) bool {
			return join.IsQuantity(cell) || missing.Is(cell)
		})
}

func (s *headerSearch) headsIDs(row text.Row) bool { return heading.NamesIDs(row.Cell(s.corner)) }

// find returns the header's index, or -1, and whether it looks like data.
func (s *headerSearch) find() (at int, guessed bool) {
	const rivals = 8
	var full []int
	for i, row := range s.rows {
		if !row.IsComment() && s.isFull(row) && len(full) < rivals {
			full = append(full, i)
		}
	}
	if len(full) == 0 {
		return slices.IndexFunc(s.rows, func(row text.Row) bool { return !row.IsComment() }), false
	}
	at = full[0]
	first := s.rows[at]
	if at > 0 && !s.headsIDs(first) && first.Cell(s.corner) != "" && (s.isData(first) || len(s.numeric) == 0) &&
		s.isCommentedHeader(at-1) {
		return at - 1, false
	}
	for _, next := range full[1:] {
		if s.displaces(s.rows[next], at) {
			at = next
		} else if s.isData(s.rows[next]) && !s.isData(s.rows[at]) {
			break
		}
	}
	header := s.rows[at]
	return at, s.isData(header) && len(header.Cells) >= s.width && header.Cell(s.corner) != "" && !s.headsIDs(header)
}

func (s *headerSearch) isCommentedHeader(at int) bool {
	row := s.rows[at]
	cells := len(row.Cells)
	if cells > s.width && row.Cells[0] == "#" {
		cells--
	}
	return row.IsComment() && cells == s.width && 2*filled(row) > s.fullest &&
		(at == 0 || !slices.ContainsFunc(s.rows[:at], IsTypeLine))
}

// displaces reports whether a later row is a better header than the one at the
// given index, which is then a line of export details or of group names.
func (s *headerSearch) displaces(row text.Row, at int) bool {
	current := s.rows[at]
	names := func(row text.Row) int {
		cells := slices.Clone(row.Cells[max(0, min(len(row.Cells)-s.width+1, 1)):])
		slices.Sort(cells)
		return items.Count(slices.Compact(cells), isFilled)
	}
	switch {
	case s.isData(row): // samples named by numbers, under a title as wide as the table
		corner := row.Cell(s.corner)
		headsFeatures := heading.NamesFeatures(corner) || strings.EqualFold(corner, "id")
		return !s.headsIDs(current) && headsFeatures && !s.isFirstFeature(row, current)
	case len(s.numeric) > 0 && filled(row) == s.width && items.Count(s.numericCells(row), missing.Is) == len(s.numeric):
		return false // A feature without values.
	case s.headsIDs(row) && !s.headsIDs(current):
		return s.isAllWords(row) || len(s.numeric) == 0 || 2*names(row) > 3*names(current) ||
			heading.NamesFeatures(row.Cell(s.corner)) || heading.NamesSamples(row.Cell(s.corner))
	case s.headsIDs(current):
		// "Patients, baseline" is a title
		// "Patients, baseline" is a title.
		plural := func(row text.Row) bool { return strings.HasSuffix(row.Cell(s.corner), "s") }
		underTitle := plural(current) && !plural(row) && names(row) == names(current)
		return s.headsIDs(row) && (names(row) > names(current) || s.isData(current) || underTitle)
	}
	standsApart := len(current.Cells) < s.width || s.rows[at+1].Line > current.Line+1 || s.isData(current)
	wordsAboveNumbers := s.isAllWords(row) && (standsApart || s.lacksID(row) && !s.describesColumns(row, current))
	startsSeries := s.namesSeries(row) && !s.namesSeries(current)
	namesMore := len(s.numeric) > 0 && 2*names(row) >= 3*names(current) && names(row) > 1
	return wordsAboveNumbers || startsSeries || namesMore
}

// isFirstFeature tells a feature that is called "miRNA" or "Protein" from a header whose samples are numbers.
// It takes a possible header straight above it, and numbers or a label like those of the rows below.
func (s *headerSearch) isFirstFeature(row, above text.Row) bool {
	if row.Line > above.Line+1 || !areDistinct(s.numericCells(above)) || s.isData(above) {
		return false
	}
	numbers := s.numericCells(row)
	if !areDistinct(numbers) || slices.ContainsFunc(numbers, isFraction) {
		return true
	}
	below := items.Filter(s.rows, func(other text.Row) bool { return other.Line > row.Line })
	hasFractions := func(other text.Row) bool { return slices.ContainsFunc(s.numericCells(other), isFraction) }
	isCode := func(id string) bool { return heading.HasDigit(id) || id == strings.ToUpper(id) }
	labels := text.Column(below, s.corner)
	return !slices.ContainsFunc(below, hasFractions) && !items.Most(labels, isCode) && !heading.AreGeneSymbols(labels)
}

// lacksID reports whether a row's first cell has no digit, although that of every row below it has.
func (s *headerSearch) lacksID(row text.Row) bool {
	ids := text.Column(items.Filter(s.rows, func(other text.Row) bool { return other.Line > row.Line }), s.corner)
	return !heading.HasDigit(row.Cell(s.corner)) && len(ids) > 1 && items.Count(ids, heading.HasDigit) == len(ids)
}

// describesColumns recognises a row of units or of groups under a header.
func (s *headerSearch) describesColumns(row, header text.Row) bool {
	label := row.Cell(s.corner)
	return heading.IsClinical(label) || strings.HasPrefix(heading.Squash(label), "unit") ||
		!areDistinct(s.numericCells(row)) ||
		header.Cell(s.corner) == "" || s.namesSeries(header)
}

// namesSeries reports whether a row has names such as P1, P2 and P3 above the numbers.
func (s *headerSearch) namesSeries(row text.Row) bool {
	cells := s.numericCells(row)
	return areDistinct(cells) && heading.Series(cells) != ""
}

// IsTypeLine recognises the line on which cBioPortal gives each column's type.
func IsTypeLine(row text.Row) bool { return strings.EqualFold(row.Cells[0], "#STRING") }
