package ingest

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/ulikunitz/xz"

	"workbench/internal/cohort"
)

// files maps names to content. In it, → stands for a tab.
type files map[string]string

func (f files) fs() fstest.MapFS {
	system := fstest.MapFS{}
	for name, content := range f {
		system[name] = &fstest.MapFile{Data: []byte(strings.ReplaceAll(content, "→", "\t"))}
	}
	return system
}

// read ingests files: one called "o" as the outcomes, and the rest as a folder or as the file "m".
func (f files) read(tb testing.TB, o Options) (*cohort.Cohort, error) {
	tb.Helper()
	o.FS = f.fs()
	if _, ok := f["o"]; ok {
		o.Outcomes = append(o.Outcomes, "o")
	}
	if _, ok := f["m"]; ok {
		o.Paths = append(o.Paths, "m")
	} else if o.Paths == nil {
		o.Paths = []string{"."}
	}
	return Read(tb.Context(), o)
}

// render writes all that a cohort holds on one line. Text is quoted, a missing
// annotation is NA, and a sample that is not listed is _.
func render(c *cohort.Cohort, samples []string) string {
	parts := []string{strings.Join(samples, ",")}
	for f, feature := range c.Features {
		var values []string
		for _, sample := range c.Values {
			values = append(values, fmt.Sprint(sample[f]))
		}
		parts = append(parts, feature+"="+strings.Join(values, ","))
	}
	parts = append(parts, "|")
	for _, annotation := range c.Annotations {
		var cells []string
		for _, sample := range samples {
			switch cell, listed := annotation.Cells[sample]; {
			case !listed:
				cells = append(cells, "_")
			case cell.IsNumber():
				cells = append(cells, fmt.Sprint(cell.Value))
			case cell.IsMissing():
				cells = append(cells, "NA")
			default:
				cells = append(cells, "'"+cell.Text+"'")
			}
		}
		name := annotation.Name
		if annotation.Unit != "" {
			name += "[" + annotation.Unit + "]"
		}
		parts = append(parts, name+"="+strings.Join(cells, ","))
	}
	return strings.Join(parts, " ")
}

func notesOf(c *cohort.Cohort) string {
	var notes strings.Builder
	for _, note := range c.Notes {
		if note.Warning {
			notes.WriteString("warning: ")
		}
		fmt.Fprintf(&notes, "%s: %s\n", note.Topic, note.Text)
	}
	return notes.String()
}

// example is some files and either what they hold or why they are refused. In
// note and refusal, … stands for any text.
type example struct {
	name    string
	files   files
	options Options
	want    string
	note    string
	refusal string
	lacks   string // what no note may say
}

func containsInOrder(text, pattern string) bool {
	for part := range strings.SplitSeq(pattern, "…") {
		var found bool
		if _, text, found = strings.Cut(text, part); !found {
			return false
		}
	}
	return true
}

func checkRefusal(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !containsInOrder(err.Error(), want) {
		t.Errorf("error: %v\nwant:  %s", err, want)
	}
}

func checkExamples(t *testing.T, examples []example) {
	t.Helper()
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			c, err := e.files.read(t, e.options)
			switch {
			case e.refusal != "" && err == nil:
				t.Errorf("read as %s\nwant refusal: %s", render(c, c.Samples), e.refusal)
			case e.refusal != "":
				checkRefusal(t, err, e.refusal)
			case err != nil:
				t.Error(err)
			case render(c, c.Samples) != e.want:
				t.Errorf("got  %s\nwant %s", render(c, c.Samples), e.want)
			case !containsInOrder(notesOf(c), e.note):
				t.Errorf("notes lack %q:\n%s", e.note, notesOf(c))
			case e.lacks != "" && strings.Contains(notesOf(c), e.lacks):
				t.Errorf("notes have %q:\n%s", e.lacks, notesOf(c))
			}
		})
	}
}

func must[T any](value T, err error) T {
	mustDo(err)
	return value
}

func mustDo(err error) {
	if err != nil {
		panic(err)
	}
}

func gzipOf(content string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	must(io.WriteString(w, strings.ReplaceAll(content, "→", "\t")))
	mustDo(w.Close())
	return packed.String()
}

func xzOf(content string) string {
	var packed bytes.Buffer
	w := must(xz.WriterConfig{DictCap: 1 << 12}.NewWriter(&packed))
	must(io.WriteString(w, content))
	mustDo(w.Close())
	return packed.String()
}

func zipOf(entries files) string {
	var packed bytes.Buffer
	w, content := zip.NewWriter(&packed), entries.fs()
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		must(must(w.Create(name)).Write(content[name].Data))
	}
	mustDo(w.Close())
	return packed.String()
}

func tarOf(entries files) string {
	var packed bytes.Buffer
	w, content := tar.NewWriter(&packed), entries.fs()
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		mustDo(w.WriteHeader(&tar.Header{Name: name, Mode: 0o600, Size: int64(len(content[name].Data))}))
		must(w.Write(content[name].Data))
	}
	mustDo(w.Close())
	return packed.String()
}

// A small matrix, its outcomes, and how they read.
const (
	matrix       = "gene→S1→S2→S3\ng1→1.5→2→3\ng2→4→5.25→6\n"
	ages         = "sample→age\nS3→47\nS1→34\nS2→51\n"
	matrixAlone  = "S1,S2,S3 g1=1.5,2,3 g2=4,5.25,6 |"
	matrixAndAge = matrixAlone + " age=34,51,47"
)
