package rdata

import (
	"errors"
	"fmt"
	"strings"

	"workbench/internal/ingest/note"
)

// ChoiceError says that the user must name an object or an assay, or has named one that is not there.
type ChoiceError struct {
	What    string // "object" or "assay", which is also the name of the flag
	Asked   string // empty if none was named
	Choices []string
}

func (e *ChoiceError) Error() string {
	if e.Asked != "" {
		return fmt.Sprintf("no %s is called %s (--%[1]s); the choices are %[3]s",
			e.What, note.Quote(e.Asked), note.Many(e.Choices))
	}
	return fmt.Sprintf("it holds several %ss that could be the matrix; choose with --%[1]s from %s",
		e.What, note.Many(e.Choices))
}

// within returns the objects that a name selects, or all of them if it is empty.
func (f *File) within(name string) ([]*object, error) {
	if name == "" {
		return f.objects, nil
	}
	if found := f.named(name); len(found) > 0 {
		return found, nil
	}
	choices := paths(where(f.objects, func(o *object) bool { return o.container != nil || o.isTable() }))
	if len(choices) == 1 && choices[0] == "" {
		return nil, errors.New("it holds one object, which has no name; leave out --object")
	}
	return nil, &ChoiceError{What: "object", Asked: name, Choices: choices}
}

// candidates returns the objects that could be the matrix: the containers if
// there are any, and otherwise the tables that are not minor beside the largest.
func candidates(objects []*object) []*object {
	if containers := where(objects, func(o *object) bool { return o.container != nil }); len(containers) > 0 {
		return containers
	}
	tables := where(objects, (*object).isTable)
	var largest size
	for _, table := range tables {
		if s := sizeOf(table); s.numbers > largest.numbers {
			largest = s
		}
	}
	return where(tables, func(o *object) bool { return !sizeOf(o).isMinorBeside(largest) })
}

// size is what tells a matrix from the tables that describe it.
type size struct {
	rows, columns int
	numbers       float64
	describes     bool // it is a data frame, or is called y as a response is
}

func sizeOf(o *object) size {
	rows, columns := o.shape()
	describes := o.value.isFrame() || strings.EqualFold(o.name(), "y")
	return size{rows: rows, columns: columns, numbers: o.numbers(), describes: describes}
}

// isMinorBeside reports whether a table cannot be meant in place of another: it has under a tenth of the
// other's numbers, or it may describe it, with under half of them and a row for each of its rows or columns.
func (s size) isMinorBeside(other size) bool {
	return 10*s.numbers < other.numbers || (s.describes && other.hasSide(s.rows) && 2*s.numbers < other.numbers)
}

func (s size) hasSide(length int) bool {
	return length == s.rows || length == s.columns || length == s.numericColumns()
}

func (s size) numericColumns() int { return int(s.numbers / float64(max(s.rows, 1))) }

// nothingError lists what a file holds in place of what was wanted.
func nothingError(wanted string, objects []*object) error {
	var found []string
	for _, o := range objects {
		text := "of class " + note.Quote(describe(o.value))
		if o.path == "" {
			found = append(found, "an object "+text)
		} else {
			found = append(found, note.Quote(o.path)+" "+text)
		}
	}
	holds := "nothing"
	if len(found) > 0 {
		holds = "only " + note.Phrases(found)
	}
	return fmt.Errorf("it holds %s; in R, save %s with saveRDS", holds, wanted)
}

// explain names the object that an error is about.
func (o *object) explain(err error) error {
	if err == nil || o.path == "" {
		return err
	}
	return fmt.Errorf("object %s: %w", note.Quote(o.path), err)
}
