package page

import (
	"bytes"
	_ "embed" // for the style sheet
	"fmt"
	"html/template"
	"io"
	"slices"

	"workbench/internal/report"
	"workbench/internal/report/figure"
	"workbench/internal/table"
)

//go:embed assets/qc.css
var qcStyleSheet string

// qcView is what qc.html shows.
type qcView struct {
	report.QC
	Policy string
	Style  template.CSS

	First    picture
	Pictures []picture
	Tables   []result
	Rows     grid // of the samples
}

// WriteQC writes an inspection as a page with no script. If the page cannot be made, it writes nothing.
func WriteQC(w io.Writer, q report.QC) error {
	style, permit := permitted(styleSheet + qcStyleSheet)
	v := qcView{
		QC: q, Style: template.CSS(style), Rows: qcGrid(q.SamplesTable(), "flags"),
		Policy: "default-src 'none'; style-src " + permit + "; img-src data:; base-uri 'none'; form-action 'none'",
	}
	for _, f := range figure.QC(q) {
		v.Pictures = append(v.Pictures, picture{Title: f.Title, Caption: f.Caption, SVG: template.HTML(f.SVG())})
	}
	v.First, v.Pictures = v.Pictures[0], v.Pictures[1:]
	if len(q.Components) > 0 {
		v.Tables = append(v.Tables, result{
			Title: "Principal components", Table: qcGrid(q.ComponentsTable(), "goes most with"),
			Notes: []string{"A component is a direction in which the samples differ, with every feature scaled alike."},
		})
	}
	if len(q.Columns) > 0 {
		v.Tables = append(v.Tables, result{
			Title: "Share of variance that each column explains", Table: qcGrid(q.ColumnsTable(), "read as"),
			Notes: []string{report.QCSharesNote},
		})
	}
	layout, err := template.New("qc.html").Funcs(template.FuncMap{"plain": table.Printable}).
		ParseFS(templates, "assets/parts.html", "assets/qc.html")
	if err != nil {
		return fmt.Errorf("reading the page's templates: %w", err)
	}
	var page bytes.Buffer
	if err := layout.Execute(&page, v); err != nil {
		return fmt.Errorf("filling in the page: %w", err)
	}
	_, err = page.WriteTo(w)
	return err
}

// qcGrid sets the column with the given heading as words.
func qcGrid(t table.Table, wordy string) grid {
	t.Columns[slices.IndexFunc(t.Columns, func(c table.Column) bool { return c.Heading == wordy })].Name = prose
	return newGrid(t)
}
