package page

import (
	"encoding/json"
	"fmt"
	"html/template"
	"math"
	"slices"
	"strings"

	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/report"
	"workbench/internal/report/figure"
	"workbench/internal/table"
)

// pathBudget bounds the bytes of the patients' paths, and with that the page.
const pathBudget = 5_500_000

// patients is the table of patients, and the panel of the chosen one.
type patients struct {
	Cohort  string
	Note    string
	Table   grid
	Details []details // in the order of the table's rows

	// The panel is written for the first patient.
	Sample           string
	Prediction, Path picture
	Answers          grid
	Warnings         string
	Omission         string // says which paths are left out, if any are
}

// details is what the script shows of the chosen patient.
type details struct {
	Prediction figure.Overlay  `json:"prediction"`
	Path       *figure.Overlay `json:"path,omitempty"` // nil once the pathBudget is spent
	Answers    [][]string      `json:"answers"`
	Warnings   string          `json:"warnings,omitempty"`
}

// patient is one sample with every method's answer for it.
type patient struct {
	answers  []record.Prediction
	warnings []record.Warning
}

func (s study) patients() *patients {
	if len(s.paths) == 0 {
		return nil
	}
	answers := map[string][]record.Prediction{}
	for _, row := range s.judged.Rows {
		for _, p := range row.Predictions {
			answers[p.Sample] = append(answers[p.Sample], p)
		}
	}
	cells := s.judged.PatientCells()
	everyone := s.gather(answers, cells)
	var primary []record.Prediction
	for _, p := range everyone {
		primary = append(primary, p.answerOf(s.judged.Primary().Method))
	}
	predictions, paths := figure.Predictions(s.Run, primary), figure.Paths(s.Run, s.Setup.Grid, s.paths, answers)
	section := &patients{
		Cohort: s.cohortOf(s.stored), Note: s.patientsNote(), Table: s.patientTable(everyone, cells),
		Sample: s.paths[0].Sample, Answers: answerTable(cells, everyone[0].answers),
		Prediction: picture{Caption: predictions.Caption, SVG: template.HTML(predictions.SVG)},
		Path: picture{
			Caption: strings.Join(append([]string{paths.Caption}, s.RecomputedNote()...), " "),
			SVG:     template.HTML(paths.SVG),
		},
	}
	drawn := withinBudget(paths.Overlays)
	for i, p := range everyone {
		section.Details = append(section.Details, p.details(cells, predictions.Overlays[i]))
		if i < drawn {
			section.Details[i].Path = &paths.Overlays[i]
		}
	}
	section.Warnings = section.Details[0].Warnings
	if drawn < len(everyone) {
		section.Omission = fmt.Sprintf("To stay small, this page has the paths of only the first %s of the %s, in "+
			"the order of their ids. To draw any other, run: workbench report path %d --sample ID",
			phrase.Thousands(drawn), phrase.Count(len(everyone), "sample"), s.ID)
	}
	return section
}

// withinBudget counts the first paths that the pathBudget has room for.
func withinBudget(paths []figure.Overlay) int {
	spent := 0
	for i, path := range paths {
		encoded, _ := json.Marshal(path) // strings and whole numbers always encode
		if spent += len(encoded); spent > pathBudget {
			return i
		}
	}
	return len(paths)
}

// gather lists the patients in the order of their paths.
func (s study) gather(answers map[string][]record.Prediction, cells report.PatientCells) []patient {
	warnings := map[string][]record.Warning{}
	for _, warning := range s.Warnings {
		warnings[warning.Sample] = append(warnings[warning.Sample], warning)
	}
	everyone, primary := make([]patient, len(s.paths)), s.judged.Primary().Method
	for i, path := range s.paths {
		p := patient{answers: answers[path.Sample], warnings: warnings[path.Sample]}
		if note := cells.RangeNote(p.answerOf(primary)); note != "" {
			p.warnings = append(p.warnings, record.Warning{Topic: note, Text: note + " of the training patients' outcomes"})
		}
		everyone[i] = p
	}
	return everyone
}

func (p patient) answerOf(method string) record.Prediction {
	for _, answer := range p.answers {
		if answer.Method == method {
			return answer
		}
	}
	return record.Prediction{}
}

func (s study) patientsNote() string {
	predicted := s.Label()
	if s.judged.IsRisk() {
		predicted = s.judged.Predicts()
	}
	note := "The model predicts " + predicted + "."
	if s.Kind == record.KindAnalysis {
		note += " Each patient was held out from the model that predicted them."
	}
	if s.judged.Traits().Timed && s.judged.KnowsOutcomes() {
		note += " Follow-up is the time until the event or, if there was none, until the patient was last seen."
	}
	return strings.TrimSpace(note + " " + s.RangeSentence(s.judged, s.judged.Primary()))
}

// patientTable has the answer of the primary method. Where no interval takes the room, PAV or its rival stands beside it.
func (s study) patientTable(everyone []patient, cells report.PatientCells) grid {
	primary, other := s.judged.Primary().Method, report.PAV
	if primary == report.PAV {
		other = s.model.judged.Rival().Method
	}
	of := func(method, heading string, cell func(record.Prediction) table.Cell) table.Field[patient] {
		return table.For("", heading, func(p patient) table.Cell { return cell(p.answerOf(method)) })
	}
	fields := []table.Field[patient]{words("sample", func(p patient) string { return p.answers[0].Sample })}
	if slices.ContainsFunc(everyone, func(p patient) bool { return p.answers[0].Group != p.answers[0].Sample }) {
		fields = append(fields, words(s.Settings.Group, func(p patient) string { return p.answers[0].Group }))
	}
	fields = append(fields,
		of(primary, "follow-up", cells.FollowUp),
		of(primary, s.judged.ObservedHeading(), cells.Observed),
		of(primary, primary+" predicts", cells.Predicted),
		of(primary, report.IntervalName(s.Settings.Level), cells.Interval))
	if !s.judged.IsRisk() {
		fields = append(fields, of(primary, "off by", cells.OffBy))
	}
	if math.IsNaN(everyone[0].answerOf(primary).Lower) {
		fields = append(fields, of(other, other+" predicts", cells.Predicted))
	}
	return gridOf(everyone, append(fields, words("note", func(p patient) string {
		return p.joinWarnings(func(w record.Warning) string { return w.Topic })
	}))...)
}

func (p patient) joinWarnings(part func(record.Warning) string) string {
	var parts []string
	for _, warning := range p.warnings {
		parts = append(parts, part(warning))
	}
	return table.Printable(strings.Join(parts, "; "))
}

// answerTable has the same columns for every patient of a run.
func answerTable(cells report.PatientCells, answers []record.Prediction) grid {
	return gridOf(answers,
		words("method", func(p record.Prediction) string { return p.Method }),
		table.For("", "predicts", cells.Predicted),
		table.For("", report.IntervalName(answers[0].Level), cells.Interval),
		table.For("", "penalty t", func(p record.Prediction) table.Cell { return table.Short(p.T) }))
}

func (p patient) details(cells report.PatientCells, prediction figure.Overlay) details {
	d := details{Prediction: prediction, Warnings: p.joinWarnings(func(w record.Warning) string { return w.Text })}
	for _, row := range answerTable(cells, p.answers).Rows {
		var values []string
		for _, cell := range row[1:] {
			values = append(values, cell.Value)
		}
		d.Answers = append(d.Answers, values)
	}
	return d
}
