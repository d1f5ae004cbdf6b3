package ingest

import (
	"io"
	"io/fs"

	"workbench/internal/ingest/layout"
)

// Options says what to read, and settles what the files leave ambiguous.
type Options struct {
	Paths    []string // files, folders and archives; "-" is Stdin
	Outcomes []string // more annotations, beside those that Paths hold
	FS       fs.FS    // if set, paths are opened here and not on disk
	Stdin    io.Reader
	Exclude  string                // a file that must never be opened: the live database
	Progress func(done, total int) // in bytes of input; may be nil

	MemoryLimit int64 // in bytes, for formats that are read whole; 0 is no limit

	SampleColumn    string // the annotation column that names the samples
	ValueColumn     string // the quantitation to take, when a sample has several
	FeatureColumn   string // the matrix column that names the features
	NamesFrom       string // the column of a long table of outcomes that names each row's outcome
	ValuesFrom      string // and the column that holds it
	SamplesIn       string // "rows" or "columns"
	Matrix          string // part of the file name of the matrix to take, when there are several
	Sheet           string // the worksheet that holds the matrix
	OutcomesSheet   string // the worksheet that holds the annotations
	Object          string // the object to take from a file that holds several
	Assay           string // the assay to take from an object that holds several
	Decimal         string // "point" or "comma"
	OutcomesDecimal string // the same for the annotations, if they differ
	Encoding        string // an encoding's name, such as "windows-1250"
	Separator       string // "tab", "comma", "semicolon", "space" or "pipe"
	HeaderLine      int    // the line of the matrix's header, from 1

	SkipColumns []string // matrix columns that are not samples
	KeepColumns []string // matrix columns that are samples, whatever they look like
}

func (o Options) columnFlags() layout.ColumnFlags {
	return layout.ColumnFlags{Skip: o.SkipColumns, Keep: o.KeepColumns}
}
