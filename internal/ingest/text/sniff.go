package text

import (
	"bytes"
	"io"

	"workbench/internal/ingest/number"
)

// fit is how well a dialect suits the first lines of a file.
type fit struct {
	dialect Dialect
	divided int // rows with several cells
	width   int // the commonest width among those
	steady  int // rows of that width
	numbers int // numeric cells in those rows
}

// sniff chooses the separator that gives a steady width. Where several do, one
// that is rarer in ordinary text wins, unless another is better on one count
// and no worse on the other: steady rows and numeric cells.
func (r *Reader) sniff() {
	lines := r.peekLines()
	if len(lines) > 0 && len(lines[0]) >= 5 && bytes.EqualFold(lines[0][:4], []byte("sep=")) &&
		separatorNames[lines[0][4]] != "" {
		r.Separator = lines[0][4]
		_, _, _ = r.NextRecord() // skips Excel's hint, which is in the buffer already
		return
	}
	tabbed := 0
	for _, line := range lines {
		if bytes.IndexByte(bytes.TrimRight(line, " \t\n"), '\t') >= 0 {
			tabbed++
		}
	}
	r.Separator = '\t'
	if 4*tabbed >= 3*len(lines) {
		return
	}
	sample := bytes.Join(lines, nil)
	best := measure(sample, r.Dialect)
	if tabbed == 0 {
		best = fit{dialect: r.Dialect}
	}
	for _, dialect := range []Dialect{{Separator: ';'}, {Separator: ','}, {Separator: '|'},
		{Separator: ' ', Aligned: true}} {
		if other := measure(sample, dialect); other.beats(best) && (3*other.steady > len(lines) || other.numbers > 0) {
			best = other
		}
	}
	// Single spaces allow empty cells, which runs of spaces cannot show.
	if single := measure(sample, Dialect{Separator: ' '}); best.dialect.Aligned && tabbed == 0 &&
		(single.steady > best.steady || single.steady == best.steady && single.width == best.width) {
		best = single
	}
	r.Dialect = best.dialect
}

func (f fit) beats(other fit) bool {
	if f.steady > 2*other.divided {
		return true
	}
	if other.dialect.Separator == '\t' && other.steady > 1 {
		return false
	}
	return f.steady >= other.steady && f.numbers >= other.numbers && f.steady+f.numbers > other.steady+other.numbers
}

// peekLines returns the first lines that are neither empty nor comments, and consumes nothing.
func (r *Reader) peekLines() [][]byte {
	const enoughLines, fewestLines, enoughBytes = 60, 8, 256 << 10
	var spans [][2]int
	for from := 0; len(spans) < enoughLines && (from < enoughBytes || len(spans) < fewestLines) &&
		from < MaxLineBytes/8; {
		end, err := r.lineEnd(from)
		if err != nil {
			break // Next meets the same error, and reports it
		}
		if line := bytes.TrimLeft(r.buffer[from:end], " \t,;|"); len(line) > 0 && line[0] != '#' {
			spans = append(spans, [2]int{from, min(end+1, len(r.buffer))})
		}
		from = end + 1
	}
	lines := make([][]byte, len(spans))
	for i, span := range spans {
		lines[i] = r.buffer[span[0]:span[1]]
	}
	return lines
}

func measure(sample []byte, dialect Dialect) fit {
	const cellsToTry = 200
	result := fit{dialect: dialect}
	rows, numbers := map[int]int{}, map[int]int{}
	reader := &Reader{Dialect: dialect, buffer: sample, err: io.EOF}
	for {
		record, _, err := reader.NextRecord()
		if err != nil {
			break
		}
		width, numeric := 0, 0
		for at := 0; at <= len(record); width++ {
			var cell []byte
			cell, at = dialect.Cut(record, at)
			if width < cellsToTry && number.Is(string(cell)) {
				numeric++
			}
		}
		if width < 2 {
			continue
		}
		result.divided++
		rows[width]++
		numbers[width] += numeric
		if rows[width] >= result.steady {
			result.width, result.steady, result.numbers = width, rows[width], numbers[width]
		}
	}
	return result
}
