package rdata

import (
	"path/filepath"
	"testing"
	"unicode/utf8"
)

// FuzzRead checks that any bytes give an error or well-formed tables.
func FuzzRead(f *testing.F) {
	names, err := filepath.Glob(filepath.Join("testdata", "*.[rR][dD]*"))
	if err != nil || len(names) == 0 {
		f.Fatal("no seeds:", err)
	}
	for _, name := range names {
		if seed := fixture(f, filepath.Base(name)); len(seed) < 16<<10 {
			f.Add(seed)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := decode(data, Options{MemoryLimit: 4 << 20})
		if err != nil {
			return
		}
		for _, object := range append(paths(file.objects[:min(len(file.objects), 8)]), "") {
			parts, _ := file.Outcomes(object)
			if dataset, err := file.Dataset(object, ""); err == nil {
				parts = append(parts, dataset.Part, Part{Table: dataset.Samples}, Part{Table: dataset.Features})
				for _, neighbour := range dataset.Neighbours {
					parts = append(parts, neighbour.Part)
				}
			}
			for _, part := range parts {
				checkTable(t, part.Table)
			}
		}
	})
}

func checkTable(t *testing.T, table *Table) {
	t.Helper()
	if table == nil {
		return
	}
	if table.Rows < 1 || (table.RowNames != nil && len(table.RowNames) != table.Rows) {
		t.Fatalf("%d names for %d rows", len(table.RowNames), table.Rows)
	}
	for _, column := range table.Columns {
		if column.length() != table.Rows || (column.Numbers == nil) == (column.Texts == nil) {
			t.Fatalf("%d numbers and %d texts in %d rows", len(column.Numbers), len(column.Texts), table.Rows)
		}
	}
	if len(table.Columns) > 0 && !utf8.ValidString(show(table)) {
		t.Fatalf("not UTF-8: %q", show(table))
	}
}
