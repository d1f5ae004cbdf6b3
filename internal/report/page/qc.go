package page

import (
	"io"

	"workbench/internal/report"
	"workbench/internal/report/figure"
)

// qcView is what qc.html shows.
type qcView struct {
	report.QC
	First    picture
	Pictures []picture
	Tables   []result
	Rows     grid // of the samples
}

// WriteQC writes an inspection as a page with no script. If the page cannot be made, it writes nothing.
func WriteQC(w io.Writer, q report.QC) error {
	v := qcView{QC: q, Rows: asProse(q.SamplesTable(), "flags")}
	for _, f := range figure.QC(q) {
		v.Pictures = append(v.Pictures, pictureOf(f))
	}
	v.First, v.Pictures = v.Pictures[0], v.Pictures[1:]
	if len(q.Components) > 0 {
		v.Tables = append(v.Tables, result{
			Title: "The main patterns in the expression", Table: asProse(q.ComponentsTable(), "goes most with"), Long: true,
			Notes: []string{"Each principal component is a pattern in which the samples differ. Its share of the " +
				"variance is how much of all their differences it accounts for."},
		})
	}
	if len(q.Columns) > 0 {
		v.Tables = append(v.Tables, result{
			Title: "How much of each pattern an annotation explains", Table: asProse(q.ColumnsTable(), "read as"), Long: true,
			Notes: []string{
				"A large share for something technical, such as a plate or a date, points to a batch effect.",
				report.QCSharesNote,
			},
		})
	}
	return render(w, document{Title: "Quality of " + q.Dataset}, "qc.html", v)
}
