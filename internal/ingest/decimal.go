package ingest

import (
	"bytes"
	"context"
	"math"

	"workbench/internal/ingest/note"
	"workbench/internal/ingest/number"
	"workbench/internal/ingest/text"
)

var marksByName = map[string]number.Mark{"point": number.Point, "comma": number.Comma}

// load reads a table's numbers. It guesses the decimal mark from the first rows
// and, if any cell then speaks against the guess, decides from the whole file.
func (r *reader) load(ctx context.Context, doc *document, p plan) (*grid, []text.Row, error) {
	const columnsToTry = 300
	var head number.Evidence
	for _, row := range p.Body {
		for _, column := range p.values[:min(len(p.values), columnsToTry)] {
			head.Add(row.Cell(column))
		}
	}
	mark, stated := marksByName[r.Decimal]
	if !stated {
		mark = number.Point
		if head.Proven() == number.Comma {
			mark = number.Comma
		}
	}
	loaded, texts, err := r.loadGrid(ctx, doc, p, markFor(doc, mark))
	if err != nil {
		return nil, nil, err
	}
	fromHead, _ := head.Decide(false)
	inDoubt := doc.Sheet == nil && head.Open() &&
		(doc.dialect.Separator == ';' || fromHead == number.Unknown || head.MayGroup() && loaded.mayHoldThousands())
	if !stated && (loaded.otherMark || inDoubt) {
		decided, err := r.surveyMarks(ctx, doc, p)
		if err != nil {
			return nil, nil, err
		}
		if decided != mark {
			mark = decided
			if loaded, texts, err = r.loadGrid(ctx, doc, p, markFor(doc, mark)); err != nil {
				return nil, nil, err
			}
		}
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if mark == number.Comma {
		r.log.Add("decimal mark", "comma, in the matrix")
	}
	if loaded.otherMark && doc.Sheet == nil {
		r.log.Add("decimal mark", "the matrix's numbers are grouped in thousands, with %q as the decimal mark",
			string(rune(mark)))
	}
	return loaded, texts, nil
}

// mayHoldThousands reports whether there are fractions, and all values could be counts written as 567 or 1.234.
func (g *grid) mayHoldThousands() bool {
	fractions, wholes := 0, 0
	for _, row := range g.rows {
		for _, value := range row.values {
			switch size := math.Abs(value); {
			case size >= 1000 || 0 < size && size < 1:
				return false
			case size == math.Trunc(size):
				wholes++
			case isPresent(size):
				fractions++
				if fractions > 1000 && fractions > 100*wholes {
					return false // counts would have more below 1000
				}
			}
		}
	}
	return fractions > 0
}

// markFor allows for a workbook, whose real numbers always arrive with a point.
func markFor(doc *document, mark number.Mark) number.Mark {
	if doc.Sheet != nil && mark == number.Comma {
		return number.TypedComma
	}
	return mark
}

func (r *reader) surveyMarks(ctx context.Context, doc *document, p plan) (mark number.Mark, err error) {
	const enoughWholeNumbers = 100_000
	var evidence number.Evidence
	cells := 0
	err = r.eachValue(ctx, doc, p, func(cell []byte, reader *text.Reader, _ int) error {
		cells++
		if cells < enoughWholeNumbers || bytes.ContainsAny(cell, ".,") {
			evidence.Add(reader.Decode(cell))
		}
		return nil
	})
	mark, doubtful := evidence.Decide(doc.dialect.Separator == ';')
	switch {
	case err != nil || mark == number.Point || mark == number.Comma:
		return mark, err
	case mark == number.Either && doc.Sheet != nil:
		return number.Comma, nil
	}
	problem := "may have a decimal mark or a thousands separator; settle it with --decimal point or --decimal comma"
	if mark == number.Either {
		problem = "has a decimal comma, but other values have a decimal point; write them all alike"
	}
	err = r.eachValue(ctx, doc, p, func(cell []byte, reader *text.Reader, line int) error {
		if reader.Decode(cell) == doubtful {
			return doc.errorf(line, "%s %s", note.Quote(doubtful), problem)
		}
		return nil
	})
	if err == nil {
		err = doc.errorf(p.Line, "%s %s", note.Quote(doubtful), problem)
	}
	return number.Unknown, err
}

func (r *reader) eachValue(
	ctx context.Context, doc *document, p plan, visit func(cell []byte, reader *text.Reader, line int) error,
) error {
	return r.scan(ctx, doc, nil, func(reader *text.Reader) error {
		return p.eachRecord(doc, reader, func(record []byte, line int) error {
			for at, column, slot := 0, 0, 0; at <= len(record) && slot < len(p.values); column++ {
				var content []byte
				content, at = reader.Cut(record, at)
				if column != p.values[slot] {
					continue
				}
				slot++
				if err := visit(content, reader, line); err != nil {
					return err
				}
			}
			return nil
		})
	})
}
