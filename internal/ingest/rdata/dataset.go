package rdata

import (
	"errors"
	"slices"
)

// Part is a table with the name of the object that it comes from.
type Part struct {
	Name  string // empty for the value of an .rds file
	Class string
	Keyed bool // it is a container's table of samples, so its row names are their ids
	*Table
}

// Dataset is the object that holds the matrix, and what the file keeps with it.
type Dataset struct {
	Part
	OtherObjects []string // the containers and tables that could have been taken instead

	// A container, such as an ExpressionSet, has named columns of numbers, one a sample, and these further parts.
	Container   bool
	Assay       string
	OtherAssays []string
	Samples     *Table // nil if it has no annotations
	Features    *Table // nil if nothing describes its rows

	Neighbours []Neighbour
}

// Dataset returns the matrix in an object and an assay. Either name may be
// empty, to take the evident one; if none is, the error is a *ChoiceError.
func (f *File) Dataset(objectName, assayName string) (*Dataset, error) {
	objects, err := f.within(objectName)
	if err != nil {
		return nil, err
	}
	found := candidates(objects)
	if len(found) == 0 {
		const wanted = "a matrix, a data frame, an ExpressionSet, a SummarizedExperiment or a DGEList"
		return nil, nothingError(wanted, objects)
	}
	chosen := found[0]
	dataset, err := f.load(chosen, assayName)
	if len(found) > 1 && (err != nil || !f.allHold(found[1:], assayName, dataset)) {
		return nil, &ChoiceError{What: "object", Choices: paths(found)}
	}
	if err != nil {
		return nil, chosen.explain(err)
	}
	return dataset, f.survey(dataset, chosen)
}

// allHold reports whether some containers are only other forms of a dataset, so that the choice does not matter.
func (f *File) allHold(others []*object, assayName string, dataset *Dataset) bool {
	for _, o := range others {
		if o.container == nil || !dataset.Container {
			return false
		}
		other, err := f.load(o, assayName)
		if err != nil || !dataset.equal(other.Table) || !dataset.Samples.equal(other.Samples) {
			return false
		}
	}
	return true
}

func (f *File) load(o *object, assayName string) (*Dataset, error) {
	dataset := &Dataset{Part: Part{Name: o.path, Class: describe(o.value)}}
	var err error
	switch {
	case o.container != nil:
		err = f.loadContainer(dataset, o.container, assayName)
	case assayName != "":
		err = errors.New("it is a plain table, which has no assays; leave out --assay, or name an object with --object")
	default:
		dataset.Table, err = f.table(o.value, "")
		if err == nil && len(dataset.Columns) == 0 {
			err = errEmpty
		}
	}
	return dataset, err
}

func (f *File) loadContainer(dataset *Dataset, c *container, assayName string) error {
	if c.refusal != nil {
		return c.refusal
	}
	assay, err := c.chooseAssay(assayName)
	if err != nil {
		return err
	}
	dataset.Container, dataset.Assay = true, assay.name
	dataset.OtherAssays = slices.DeleteFunc(c.assayNames(), func(name string) bool { return name == assay.name })
	if dataset.Table, err = f.assay(c, assay.value); err != nil {
		return err
	}
	if dataset.Samples, err = f.sampleTable(c, dataset.ColumnNames()); err != nil {
		return err
	}
	if _, _, rows := c.features.frameParts(); c.features.isFrame() && rows == dataset.Rows {
		dataset.Features, err = f.frame(c.features)
	}
	return err
}
