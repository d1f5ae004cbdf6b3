package ingest

import (
	"bytes"
	"context"
	"errors"
	"io"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"workbench/internal/ingest/layout"
	"workbench/internal/ingest/number"
	"workbench/internal/ingest/text"
)

// Limits on a matrix.
const (
	maxCells = 1_000_000_000
	maxRows  = 5_000_000
)

// plan says which cells of a table to load.
type plan struct {
	layout.Table
	id       int          // the column that labels the rows
	values   []int        // columns to read as numbers
	texts    []int        // columns to keep as text
	skip     int          // lines up to this one hold no values, if it is below the header
	notData  map[int]bool // other lines that hold none
	end      string       // a line that must close the table
	expected []string     // likely labels, whose strings are then shared
}

// grid is the numbers of a table, row by row.
type grid struct {
	rows   []gridRow
	faults []fault // by value column

	otherMark bool // some number is written otherwise than the mark expected
}

// values returns the numbers alone, row by row.
func (g *grid) values() [][]float64 {
	values := make([][]float64, len(g.rows))
	for i, row := range g.rows {
		values[i] = row.values
	}
	return values
}

type gridRow struct {
	id     string
	line   int
	values []float64
}

// batch is some rows as bytes, on their way to a parser.
type batch struct {
	data   []byte
	ends   []int
	lines  []int
	first  int       // the index of its first row
	values []float64 // room for its numbers
	part   *part
}

// part is what a batch gave.
type part struct {
	grid
	texts []text.Row
	err   error
}

var batches = sync.Pool{New: func() any { return new(batch) }}

// loadGrid cuts the file into batches of rows and parses them in parallel.
func (r *reader) loadGrid(ctx context.Context, doc *document, p plan, mark number.Mark) (*grid, []text.Row, error) {
	var parts []*part
	err := r.scan(ctx, doc, r.advance, func(reader *text.Reader) error {
		parser := newRowParser(doc, reader, p, mark)
		group, ctx := errgroup.WithContext(ctx)
		group.SetLimit(min(runtime.GOMAXPROCS(0)+1, 16))
		var room arena
		err := p.cutBatches(doc, reader, func(b *batch) error {
			b.values = room.take(len(b.ends) * len(p.values))
			parts = append(parts, b.part)
			group.Go(func() error {
				defer batches.Put(b)
				b.part.err = parser.parse(b)
				return b.part.err
			})
			return ctx.Err()
		})
		_ = group.Wait() // the parts hold the errors, in the order of the file
		doc.noteReading(reader)
		return err
	})
	whole, texts, partErr := joinParts(parts, len(p.values))
	if partErr != nil {
		return nil, nil, partErr
	}
	return whole, texts, err
}

func joinParts(parts []*part, columns int) (*grid, []text.Row, error) {
	rows := 0
	for _, part := range parts {
		if part.err != nil {
			return nil, nil, part.err
		}
		rows += len(part.rows)
	}
	whole := &grid{rows: make([]gridRow, 0, rows), faults: make([]fault, columns)}
	var texts []text.Row
	for _, part := range parts {
		whole.rows, texts = append(whole.rows, part.rows...), append(texts, part.texts...)
		whole.otherMark = whole.otherMark || part.otherMark
		for column, fault := range part.faults {
			if whole.faults[column].line == 0 {
				whole.faults[column] = fault
			}
		}
	}
	return whole, texts, nil
}

// eachRecord calls visit for the rows of data, and checks that the table is whole.
func (p *plan) eachRecord(doc *document, reader *text.Reader, visit func(record []byte, line int) error) error {
	rows := footnoteFilter{reader: reader, visit: visit, previous: max(p.Line, p.skip)}
	for ended := false; ; {
		record, line, err := reader.NextRecord()
		switch {
		case errors.Is(err, io.EOF) && p.end != "" && !ended:
			return doc.errorf(line-1, "the file ends without %s, so it was cut short; download it again", p.end)
		case errors.Is(err, io.EOF):
			doc.footnotes = rows.notes()
			return nil
		case err != nil:
			return err
		case line <= max(p.Line, p.skip) || p.notData[line]:
		case ended:
			return doc.errorf(line, "more follows %s; give each series matrix as a file of its own", p.end)
		case p.end != "" && bytes.HasPrefix(bytes.TrimLeft(record, `" `), []byte(p.end)):
			ended = true
		case record[0] == '#' && isRemarkRecord(reader, record):
		case doc.isPlain() && (rows.held != nil || !hasSeveralCells(record, reader.Separator)):
			err = rows.pass(record, line)
		default:
			rows.previous, err = line, visit(record, line)
		}
		if err != nil {
			return err
		}
	}
}

func isRemarkRecord(reader *text.Reader, record []byte) bool {
	_, alone := onlyCell(reader, record)
	return alone
}

func (p *plan) cutBatches(doc *document, reader *text.Reader, send func(*batch) error) error {
	const batchBytes, batchCells = 1 << 19, 1 << 18
	var current *batch
	rows := 0
	err := p.eachRecord(doc, reader, func(record []byte, line int) error {
		if current == nil {
			current, _ = batches.Get().(*batch)
			*current = batch{data: current.data[:0], ends: current.ends[:0], lines: current.lines[:0], first: rows,
				part: new(part)}
		}
		rows++
		if rows > maxRows || rows*len(p.values) > maxCells {
			return doc.errorf(line,
				"the matrix has more than %d rows or %d values, which are the limits; keep fewer features",
				maxRows, maxCells)
		}
		current.data = append(current.data, record...)
		current.ends, current.lines = append(current.ends, len(current.data)), append(current.lines, line)
		if len(current.data) < batchBytes && len(current.ends)*len(p.values) < batchCells {
			return nil
		}
		full := current
		current = nil
		return send(full)
	})
	if current != nil {
		_ = send(current) // a cancellation is noticed later in any case
	}
	return err
}

func idsOf(rows []gridRow) []string {
	ids := make([]string, len(rows))
	for i, row := range rows {
		ids[i] = row.id
	}
	return ids
}
