// Package rdata reads the tables in R's data files: .rds, .rda and .RData.
//
// It works in two layers. The decoder (decode.go, with stream.go below it) turns
// R's serialisation, versions 2 and 3, into values. It evaluates nothing, and
// steps over functions, byte code and environments that hold no assays. The
// format is described in the first chapter of the manual "R Internals".
//
// The second layer finds the objects among those values (object.go), chooses one
// (choose.go), and turns data frames, matrices and Bioconductor's containers
// into Tables. Both layers draw on one budget of memory (budget.go).
package rdata

import (
	"errors"
	"io"

	"golang.org/x/text/encoding"
)

// Options says how to read a file.
type Options struct {
	Size        int64             // of the file as it is stored, which bounds what it may unpack to
	MemoryLimit int64             // the most bytes that its contents may take, or 0 for no further limit
	Encoding    encoding.Encoding // of strings that are not marked, in place of what the file declares; may be nil
}

// File is the contents of an R data file.
type File struct {
	// GuessedText is the first string that was read as Windows-1252 because
	// nothing gave its encoding. It is empty if there was none.
	GuessedText string

	objects []*object
	budget  *budget
}

// Read decodes a file, which open must give without its compression and may be asked for twice.
// Errors do not name the file.
func Read(open func() (io.ReadCloser, error), o Options) (*File, error) {
	file, err := readOnce(open, o, false)
	if errors.Is(err, errSkippedTooMuch) {
		return readOnce(open, o, true)
	}
	return file, err
}

func readOnce(open func() (io.ReadCloser, error), o Options, keepAll bool) (*File, error) {
	content, err := open()
	if err != nil {
		return nil, err
	}
	defer content.Close()
	d := &decoder{stream: newStream(content, newBudget(o)), legacy: o.Encoding, keepEnvironments: keepAll}
	workspace := d.readHeader()
	root := d.read()
	if d.expectEnd(); !d.ok() {
		return nil, d.err
	}
	file := &File{GuessedText: d.guessedText, budget: d.budget}
	switch {
	case !workspace:
		err = file.add("", "", root)
	case root.is(typePairlist): // An empty workspace is NULL.
		err = file.addAll("", root.bindings)
	}
	if err != nil {
		return nil, err
	}
	return file, nil
}
