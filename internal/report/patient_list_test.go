package report

import (
	"math"
	"strings"
	"testing"

	"workbench/internal/record"
	"workbench/internal/table"
)

func TestANewPatientHasOneLineThatSaysWhenItLeavesTheRange(t *testing.T) {
	m := analysisOf(6, 2, 9, 0, 10, 5)
	m.Kind, m.Parent.Outcome, m.Settings.Level = record.KindPrediction, "score", 0.9
	m.predicts(PAV, 5).predicts("cv5", 5.123456, 1, 9, -1, 11, 5).predicts(Mean, 5)
	margins := map[string]float64{"0": 2, "1": 2, "2": 2, "3": 2, "4": 2, "5": 6}
	for i := range m.results.Predictions {
		p := &m.results.Predictions[i]
		p.Lower, p.Upper = p.Predicted-margins[p.Sample], p.Predicted+margins[p.Sample]
		p.Time = math.NaN()
	}
	s := NewStored(m.Subject, m.results, []float64{0, 4, 6, 10})
	d, err := Patients(s.Subject, s.Judged(), "")
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := (table.Printer{Out: &out, Format: table.Aligned, OutWidth: 200}).Print(d); err != nil {
		t.Fatal(err)
	}
	want := `sample  predicted    90% interval  observed  note
──────  ─────────  ──────────────  ────────  ─────────────────────────
0            5.12    3.12 to 7.12         6
1            1.00   -1.00 to 3.00         2  interval goes below range
2            9.00   7.00 to 11.00         9  interval goes above range
3           -1.00   -3.00 to 1.00         0  prediction below range
4           11.00   9.00 to 13.00        10  prediction above range
5            5.00  -1.00 to 11.00         5  interval wider than range

`
	for _, part := range []string{want, "score in the training patients was 0 to 10.", "leaves it for 5 of 6 samples"} {
		if !strings.Contains(out.String(), part) {
			t.Errorf("want\n%s\nin\n%s", part, &out)
		}
	}
}
