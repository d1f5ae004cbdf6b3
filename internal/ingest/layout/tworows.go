package layout

import (
	"cmp"
	"slices"
	"strings"

	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/number"
	"workbench/internal/ingest/text"
)

// joinHeaderRows makes one header of the two rows that merged cells give, of
// which the upper names groups of columns and so has gaps. One of the two is
// rows[at], which comes back as it is if neither neighbour belongs with it.
func joinHeaderRows(rows []text.Row, at int) (header text.Row, joined bool) {
	if at+2 < len(rows) && fillsGaps(rows[at], rows[at+1]) && continuesHeader(rows[at], rows[at+1]) {
		return stack(rows[at], rows[at+1]), true
	}
	if at > 0 && fillsGaps(rows[at-1], rows[at]) && items.Count(rows[at-1].Cells[1:], isFilled) > 1 {
		header := stack(rows[at-1], rows[at])
		if areDistinct(text.Trimmed(header.Cells)) && !areDistinct(text.Trimmed(rows[at].Cells)) {
			return header, true
		}
	}
	return rows[at], false
}

// fillsGaps reports whether one heading of the upper row spans two of the lower.
func fillsGaps(upper, lower text.Row) bool {
	if lower.Line != upper.Line+1 || len(upper.Cells) != len(lower.Cells) || upper.IsComment() {
		return false
	}
	return slices.ContainsFunc(items.Sequence(2, len(upper.Cells)), func(column int) bool {
		return upper.Cells[column-1] != "" && upper.Cells[column] == "" && lower.Cells[column-1] != "" &&
			lower.Cells[column] != ""
	})
}

// continuesHeader is true of a row with no id of its own, and with words or the numbers of replicates.
func continuesHeader(upper, lower text.Row) bool {
	if lower.Cells[0] != "" && lower.Cells[0] != upper.Cells[0] {
		return false
	}
	numbers := items.Filter(lower.Cells, number.Is)
	return len(numbers) == 0 || upper.Cells[0] != "" && numbers[0] == "1" && join.CountsRows(join.Distinct(numbers))
}

// stack takes the lower heading, after its group's where it would repeat, or else the upper.
func stack(upper, lower text.Row) text.Row {
	uses := map[string]int{}
	for _, name := range lower.Cells {
		uses[name]++
	}
	header := text.Row{Line: lower.Line, Cells: make([]string, len(lower.Cells))}
	group := ""
	for column, name := range lower.Cells {
		group = cmp.Or(upper.Cells[column], group)
		if name != "" && uses[name] > 1 {
			name = strings.TrimSpace(group + " " + name)
		}
		header.Cells[column] = cmp.Or(name, upper.Cells[column])
	}
	return header
}
