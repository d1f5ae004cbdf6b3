package rdata

import (
	"bytes"
	"fmt"
	"testing"

	"golang.org/x/text/encoding/charmap"
)

func TestEveryVersionAndPackingReadsAlike(t *testing.T) {
	for _, version := range []int{2, 3} {
		for _, packing := range []string{"gzip", "bzip2", "xz", "none"} {
			for extension, object := range map[string]string{"rds": "", "rda": "logged"} {
				name := fmt.Sprintf("matrix_v%d_%s.%s", version, packing, extension)
				t.Run(name, func(t *testing.T) {
					if !Is(fixture(t, name)) {
						t.Error("it is not recognised")
					}
					dataset := mustLoad(t, name, "", "")
					expectTable(t, dataset.Table, show(logged()))
					expectList(t, []string{dataset.Name, dataset.Class}, object, "matrix")
				})
			}
		}
	}
}

func TestTextIsNotTakenForR(t *testing.T) {
	for _, text := range []string{"", "X\n1\n2\n", "A\n2\n3\n4\n", "RDX2\tRDX3\n1\t2\n", "BZh\t1\n", "\x1f\x8b"} {
		if Is([]byte(text)) {
			t.Errorf("%q is taken for an R file", text)
		}
	}
}

func TestEveryTypeOfColumnAndItsMissingValue(t *testing.T) {
	dataset := mustLoad(t, "types.rds", "", "")
	expectTable(t, dataset.Table, `
logical: TRUE|NA|FALSE
integer: -1|NA|2147483647
double: 0.30000000000000004|NA|1e-300
special: Inf|NA|-Inf
text: a "b"|NA|tab	here
factor: 1|NA|0
ordered: low|NA|high
na_level: x|NA|x
date: 2020-02-29|NA|1969-12-31
idate: 2001-01-01|NA|2001-01-02
time: 2020-07-01 00:30:00|NA|2020-01-01 23:00:00
midnight: 2020-07-01|NA|2020-01-01
zoneless: 1970-01-01 00:00:00 UTC|NA|1970-01-02 00:01:01 UTC
days: 1.5|NA|3
count64: 3000000000|NA|-2
id64: 9007199254740993|NA|1
survival.time: 5|NA|7
survival.status: 1|0|0
nested.a: 1|NA|3
nested.b: x|NA|z`)
	expectList(t, dataset.SetAside, "complex", "raw", "list")
	var numeric []string
	for _, column := range dataset.Columns {
		if column.Numbers != nil {
			numeric = append(numeric, column.Name)
		}
	}
	expectList(t, numeric,
		"integer", "double", "special", "days", "count64", "survival.time", "survival.status", "nested.a")
}

// In version 2, R itself wrote out what version 3 leaves to the reader.
func TestCompactVectorsReadAsRExpandsThem(t *testing.T) {
	for _, class := range []string{"compact_intseq", "compact_realseq", "deferred_string", "wrap_real", "wrap_string"} {
		if !bytes.Contains(fixture(t, "compact_v3.rds"), []byte(class)) {
			t.Errorf("the fixture has no %s", class)
		}
	}
	for _, name := range []string{"compact_v2.rds", "compact_v3.rds"} {
		expectTable(t, mustLoad(t, name, "", "").Table, `11|12|13|14|15|16|17|18
up: 1|2|3|4|5|6|7|8
down: 4|3|2|1|0|-1|-2|-3
real: 3000000000|3000000001|3000000002|3000000003|3000000004|3000000005|3000000006|3000000007
from_integers: 99998|99999|100000|100001|100002|100003|100004|100005
from_doubles: 1e+05|1e-04|0.333333333333333|123456.7|1e+15|123456789012345680|0.00012|NA
sorted: 0.5|1|1.5|2|2.5|3|3.5|4
wrapped_text: a|b|c|d|e|f|g|h
wrapped_factor: 1|1|1|1|2|2|2|2`)
	}
}

func TestAnUnknownCompactVectorIsRefusedByName(t *testing.T) {
	data := bytes.ReplaceAll(fixture(t, "compact_v3.rds"), []byte("compact_realseq"), []byte("package_vectors"))
	_, err := datasetOf(t, data, Options{}, "", "")
	expectError(t, err, `("package_vectors") that only an R package can read`)
}

func TestEncodings(t *testing.T) {
	declared := bytes.Replace(fixture(t, "encodings_v3.rds"), []byte("\x05UTF-8"), []byte("\x06CP1251"), 1)
	for name, c := range map[string]struct {
		data          []byte
		options       Options
		last, guessed string
	}{
		"undeclared":          {fixture(t, "encodings_v2.rds"), Options{}, "café", "café"},
		"wrongly declared":    {fixture(t, "encodings_v3.rds"), Options{}, "café", "café"},
		"declared":            {declared, Options{}, "cafй", ""},
		"given by the caller": {declared, Options{Encoding: charmap.Windows1253}, "cafι", ""},
	} {
		t.Run(name, func(t *testing.T) {
			file, err := decode(c.data, c.options)
			if err != nil {
				t.Fatal(err)
			}
			dataset, err := file.Dataset("", "")
			if err != nil {
				t.Fatal(err)
			}
			expectList(t, append(dataset.Columns[0].Texts, file.GuessedText), "β-actin", "Zürich", c.last, c.guessed)
		})
	}
}

// The assays of this ExpressionSet are first met in the environment of a compiled function.
func TestCodeOfEveryKindIsSteppedOver(t *testing.T) {
	dataset := mustLoad(t, "workspace.RData", "", "")
	expectTable(t, dataset.Table, show(logged()))
	expectTable(t, dataset.Samples, patients)
}

func TestOtherFormsAreRefusedByName(t *testing.T) {
	for _, name := range []string{"ascii.rds", "ascii.rda", "native.rds"} {
		_, err := decode(fixture(t, name), Options{})
		expectError(t, err, "saved as ASCII or in a machine's own byte order")
		if !Is(fixture(t, name)) {
			t.Errorf("%s is not recognised", name)
		}
	}
	_, err := decode([]byte("X\n\x00\x00\x00\x04\x00\x05\x00\x00\x00\x05\x00\x00"), Options{})
	expectError(t, err, "version 4 of R's format")
}
