package db

import (
	"context"
	"fmt"
	"regexp"
)

// schemaFault is a difference from a new database that can change what our tables and views return.
type schemaFault struct {
	object  schemaObject
	message string
}

func (f schemaFault) Error() string { return f.message }

// builtInTable matches SQLite's table-valued functions. A table or view with
// such a name takes the function's place in our views.
var builtInTable = regexp.MustCompile(`(?i)^(jsonb?_(each|tree)|pragma_.*|sqlite_.*)$`)

// isHarmless reports whether an object that workbench did not make leaves our tables and views as they are.
// An index is harmless because the integrity check compares it with its table.
func isHarmless(o schemaObject) bool {
	return o.kind == "index" || (o.kind == "table" || o.kind == "view") && !builtInTable.MatchString(o.name)
}

// compareWith returns the faults of a schema, and the harmless objects that a user added.
func (s schema) compareWith(reference schema) (faults []schemaFault, added []schemaObject) {
	for _, wanted := range reference.sorted() {
		switch {
		case !s.has(wanted):
			faults = append(faults, schemaFault{wanted, fmt.Sprintf("the schema lacks %s", wanted)})
		case s.objects[wanted.String()].definition != wanted.definition:
			faults = append(faults, schemaFault{wanted, fmt.Sprintf("the schema's %s was altered", wanted)})
		}
	}
	for _, found := range s.sorted() {
		switch {
		case reference.has(found):
		case isHarmless(found):
			added = append(added, found)
		default:
			message := fmt.Sprintf("the schema has %s, which workbench did not make and which can change "+
				"what is stored or shown", found)
			faults = append(faults, schemaFault{found, message})
		}
	}
	return faults, added
}

// verifySchema compares the schema with that of a new database, and names the harmless additions.
// A file of an older format is judged as it is stored, since upgrading makes some views anew.
func (s *Store) verifySchema(ctx context.Context) (additions []string, err error) {
	found, err := readSchema(ctx, s.pool)
	if err != nil {
		return nil, err
	}
	if s.upgraded != nil && s.upgraded.asStored.format > 0 {
		found = s.upgraded.asStored
	}
	reference, err := referenceSchema(ctx, min(max(found.format, 1), newestFormat()))
	if err != nil {
		return nil, err
	}
	faults, added := found.compareWith(reference)
	if len(faults) > 0 {
		return nil, faults[0]
	}
	for _, object := range added {
		additions = append(additions, object.String())
	}
	return additions, nil
}
