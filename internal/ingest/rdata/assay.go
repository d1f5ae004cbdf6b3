package rdata

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
)

// chooseAssay returns the named assay or else the evident one: the only one,
// or the one that Bioconductor's functions exprs and counts return.
func (c *container) chooseAssay(name string) (binding, error) {
	if len(c.assays) == 0 {
		return binding{}, errors.New("it holds no assay; check it in R, and save it again")
	}
	if name == "" && len(c.assays) == 1 {
		return c.assays[0], nil
	}
	wanted := []string{name}
	if name == "" {
		wanted = []string{"exprs", "counts"}
	}
	for _, name := range wanted {
		if at := slices.Index(c.assayNames(), name); at >= 0 {
			return c.assays[at], nil
		}
	}
	return binding{}, &ChoiceError{What: "assay", Asked: name, Choices: c.assayNames()}
}

func (c *container) assayNames() []string {
	names := make([]string, len(c.assays))
	for i, assay := range c.assays {
		names[i] = assay.name
	}
	return names
}

// assay converts an assay, with a name for every sample.
func (f *File) assay(c *container, v *value) (*Table, error) {
	if !v.isMatrix() && !v.isFrame() {
		return nil, fmt.Errorf("its assay, of class %q, is not a matrix in memory, and may be kept on disk; "+
			"in R, convert it with as.matrix and save the object again", describe(v))
	}
	table, err := f.table(v, "")
	if err != nil {
		return nil, err
	}
	if len(table.Columns) == 0 || table.SetAside != nil || slices.ContainsFunc(table.Columns, holdsText) {
		return nil, errors.New("its assay does not hold numbers; choose another, or convert it in R")
	}
	featureNames, err := f.names(c.featureNames, table.Rows)
	if err != nil {
		return nil, err
	}
	if featureNames != nil {
		table.RowNames = featureNames
	}
	return table, f.nameSamples(c, table)
}

func holdsText(c Column) bool { return c.Numbers == nil }

// namesSamples reports whether the table of samples has the last word on their names,
// as in a SummarizedExperiment, whose assays may have no names or old ones.
func (c *container) namesSamples() bool { return c.samples.attribute("rownames") != nil }

// nameSamples names the columns of an assay, by their numbers if nothing else does.
func (f *File) nameSamples(c *container, assay *Table) error {
	var names []string
	if c.namesSamples() || assay.Columns[0].Name == "" {
		_, rowNames, _ := c.samples.frameParts()
		var err error
		if names, err = f.names(rowNames, len(assay.Columns)); err != nil {
			return err
		}
	}
	for j := range assay.Columns {
		if names != nil {
			assay.Columns[j].Name = names[j]
		} else if assay.Columns[j].Name == "" {
			assay.Columns[j].Name = strconv.Itoa(j + 1)
		}
	}
	return nil
}

// sampleTable converts a container's table of samples, with its rows named as the columns
// of the assay are. It returns nil if there is no such table or it has no columns.
func (f *File) sampleTable(c *container, samples []string) (*Table, error) {
	if !c.samples.isFrame() {
		return nil, nil
	}
	table, err := f.frame(c.samples)
	if errors.Is(err, errEmpty) || (err == nil && len(table.Columns) == 0) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	// The classes tie row k to column k, but if the rows bear the samples' names, those decide.
	if table.Rows == len(samples) && countShared(table.RowNames, samples) == 0 {
		table.RowNames = samples
	}
	return table, nil
}

// countShared counts the names that are also among the others.
func countShared(names, others []string) int {
	known := make(map[string]bool, len(others))
	for _, name := range others {
		known[name] = name != ""
	}
	count := 0
	for _, name := range names {
		if known[name] {
			count++
		}
	}
	return count
}
