package rdata

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
)

// Missing is how a Table spells R's NA in text.
const Missing = "NA"

// Column is one column of a Table. It has either Numbers or Texts.
type Column struct {
	Name    string
	Numbers []float64 // NaN is missing
	Texts   []string  // factors, logical values and dates are text too
	Factor  bool      // its texts are categories, even if they look like numbers
}

// Cell returns one cell as text. A number is written so that it reads back exactly.
func (c Column) Cell(row int) string {
	if c.Numbers != nil {
		return formatNumber(c.Numbers[row])
	}
	return c.Texts[row]
}

// errNotCells says that a value cannot be the cells of a table, as a list or a function cannot.
var errNotCells = errors.New("it holds neither numbers nor text")

// isNumeric reports whether a vector's numbers mean themselves, unlike the codes of a factor or a date.
func (v *value) isNumeric() bool {
	return v.is(typeInteger, typeDouble) && !v.inherits("factor", "Date", "POSIXct") && v.attribute("levels") == nil
}

// cells converts all the elements of a vector.
func (f *File) cells(v *value) (column Column, err error) {
	switch {
	case v.is(typeAltrep):
		err = fmt.Errorf("its values are kept in a form (%q) that only an R package can read; "+
			"in R, save it with saveRDS(x, file, version = 2)", v.name)
	case v.inherits("Rle"):
		column, err = f.runs(v)
	case !v.isAtomic():
		err = errNotCells
	case v.inherits("integer64") && v.doubles != nil:
		column, err = f.integer64(v)
	case v.isNumeric():
		column.Numbers, err = f.numbers(v)
	default:
		column.Texts, err = f.texts(v)
		column.Factor = v.inherits("factor")
	}
	return column, err
}

func (f *File) numbers(v *value) ([]float64, error) {
	if v.doubles != nil {
		return v.doubles, nil
	}
	numbers, err := allocate[float64](f.budget, v.length())
	for i := range numbers {
		numbers[i] = v.number(i)
	}
	return numbers, err
}

// texts returns the elements of an atomic vector as R would print them, and nil for any other value.
func (f *File) texts(v *value) ([]string, error) {
	if !v.isAtomic() {
		return nil, nil
	}
	if v.attribute("levels") != nil {
		return f.factor(v)
	}
	if err := f.budget.charge(v.length(), cellSize); err != nil {
		return nil, err
	}
	write := v.writer()
	texts := make([]string, v.length())
	for i := range texts {
		if texts[i] = write(i); texts[i] == naText {
			texts[i] = Missing
		}
	}
	return texts, nil
}

// factor replaces codes, which count from 1, by their levels.
func (f *File) factor(v *value) ([]string, error) {
	levels, err := f.texts(v.attribute("levels"))
	if err != nil {
		return nil, err
	}
	texts, err := allocate[string](f.budget, v.length())
	for i := range texts {
		switch code := v.index(i); {
		case math.IsNaN(v.number(i)):
			texts[i] = Missing
		case code < 1 || code > len(levels):
			return nil, damaged("a factor with a code that has no level")
		default:
			texts[i] = levels[code-1]
			if err := f.budget.charge(len(texts[i]), 1); err != nil { // Whoever uses the cells will copy them.
				return nil, err
			}
		}
	}
	return texts, err
}

// integer64 reads the integers that package bit64, and so data.table, keeps in
// the bits of doubles. If a double cannot hold one exactly, they are ids, and text.
func (f *File) integer64(v *value) (Column, error) {
	const largestExact = 1 << 53
	if err := f.budget.charge(v.length(), wordSize+cellSize); err != nil {
		return Column{}, err
	}
	numbers, texts, exact := make([]float64, v.length()), make([]string, v.length()), true
	for i, bits := range v.doubles {
		n := int64(math.Float64bits(bits))
		if n == math.MinInt64 {
			numbers[i], texts[i] = math.NaN(), Missing
			continue
		}
		numbers[i], texts[i] = float64(n), strconv.FormatInt(n, 10)
		exact = exact && max(n, -n) <= largestExact
	}
	if exact {
		return Column{Numbers: numbers}, nil
	}
	return Column{Texts: texts}, nil
}

// runs expands Bioconductor's run-length encoding.
func (f *File) runs(v *value) (Column, error) {
	values, err := f.cells(v.attribute("values"))
	if err != nil {
		return Column{}, err
	}
	lengths := v.attribute("lengths")
	column := Column{Factor: values.Factor}
	for run := range values.length() {
		length := lengths.index(run)
		if length < 0 {
			return Column{}, damaged("a run without a length")
		}
		if err := f.budget.charge(length, 2*stringSize+int64(len(values.Cell(run)))); err != nil {
			return Column{}, err
		}
		if values.Numbers != nil {
			column.Numbers = append(column.Numbers, slices.Repeat(values.Numbers[run:run+1], length)...)
		} else {
			column.Texts = append(column.Texts, slices.Repeat(values.Texts[run:run+1], length)...)
		}
	}
	return column, nil
}

func (c Column) length() int { return len(c.Numbers) + len(c.Texts) }
