package rdata

import (
	"errors"
	"fmt"
	"slices"
)

const maxOutcomeTables = 200

// Outcomes returns the tables that may describe samples, in one object or, if
// its name is empty, in the whole file. They are the containers' tables of samples, the
// data frames and the vectors with names, and the matrices if there is nothing else.
func (f *File) Outcomes(objectName string) ([]Part, error) {
	objects, err := f.within(objectName)
	if err != nil {
		return nil, err
	}
	found := where(objects, func(o *object) bool {
		rows, _ := o.shape()
		rowNames, _ := o.value.sideNames()
		isVector := rows > 0 && !o.isTable() && (o.value.attribute("names") != nil || rowNames != nil)
		return o.container != nil || o.value.isFrame() || o.value.inherits("Surv") || isVector
	})
	if len(found) == 0 {
		found = where(objects, (*object).isTable)
	}
	if len(found) > maxOutcomeTables {
		return nil, fmt.Errorf("it holds more than %d tables; name the outcomes with --object", maxOutcomeTables)
	}
	var parts []Part
	for _, o := range found {
		table, err := f.outcomeTable(o)
		switch {
		case errors.Is(err, errEmpty), errors.Is(err, errNotCells):
		case err != nil:
			return nil, o.explain(err)
		case table == nil || len(table.Columns) == 0:
		case !slices.ContainsFunc(parts, func(known Part) bool { return known.equal(table) }):
			parts = append(parts, Part{Name: o.path, Class: describe(o.value), Keyed: o.container != nil, Table: table})
		}
	}
	if len(parts) == 0 {
		return nil, nothingError("the outcomes as a data frame with the samples' ids", objects)
	}
	return parts, nil
}

func (f *File) outcomeTable(o *object) (*Table, error) {
	c := o.container
	switch {
	case c == nil && o.path == "":
		return f.table(o.value, "value")
	case c == nil:
		return f.table(o.value, o.name())
	case c.refusal != nil:
		return nil, c.refusal
	}
	// Only the names of the assay's columns are needed, so it may be of a kind that is not read.
	var samples []string
	if len(c.assays) > 0 && !c.namesSamples() {
		_, names := c.assays[0].value.sideNames()
		var err error
		if samples, err = f.texts(names); err != nil {
			return nil, err
		}
	}
	return f.sampleTable(c, samples)
}
