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

// drawingBudget bounds the bytes of the patients' drawings, and with that the page.
const drawingBudget = 5_500_000

// patients is the table of patients, and the path of the chosen one.
type patients struct {
	Note     string
	Table    grid
	Path     picture
	Omission string    // says which paths are left out, if any are
	Answers  grid      // each method's, for the first patient
	Details  []details // in the order of the table's rows
}

// details is what the script shows of the chosen patient.
type details struct {
	Path     figure.Overlay `json:"path"`
	Answers  [][]string     `json:"answers"`
	Warnings string         `json:"warnings,omitempty"`
}

// patient is one sample with every method's answer for it.
type patient struct {
	answers    []record.Prediction
	pav, rival record.Prediction
	warnings   []record.Warning
}

func (s study) patients() *patients {
	if len(s.paths) == 0 {
		return nil
	}
	answers, rival := map[string][]record.Prediction{}, s.model.judged.Rival().Method
	for _, row := range s.judged.Rows {
		for _, p := range row.Predictions {
			answers[p.Sample] = append(answers[p.Sample], p)
		}
	}
	everyone := s.gather(answers, rival)
	paths := figure.Paths(s.Run, s.Setup.Grid, s.paths, answers)
	section := &patients{
		Note:    strings.Join(append([]string{s.patientsNote()}, s.RecomputedNote()...), " "),
		Table:   s.patientTable(everyone, rival),
		Path:    picture{Title: s.paths[0].Sample, Caption: paths.Caption, SVG: template.HTML(paths.SVG)},
		Answers: answerTable(s.judged.Target, everyone[0].answers),
	}
	section.addDetails(s.judged.Target, everyone, paths.Overlays)
	if drawn := len(section.Details); drawn < len(everyone) {
		section.Omission = fmt.Sprintf("To keep this page small, it draws the paths of only the first %s of the %s, in the order of their ids. "+
			"For any other, run: workbench report path %d --sample ID", phrase.Thousands(drawn), phrase.Count(len(everyone), "sample"), s.ID)
	}
	return section
}

// gather lists the patients in the order of their paths.
func (s study) gather(answers map[string][]record.Prediction, rival string) []patient {
	warnings := map[string][]record.Warning{}
	for _, warning := range s.Warnings {
		warnings[warning.Sample] = append(warnings[warning.Sample], warning)
	}
	everyone := make([]patient, len(s.paths))
	for i, path := range s.paths {
		p := patient{answers: answers[path.Sample], warnings: warnings[path.Sample]}
		for _, answer := range p.answers {
			switch answer.Method {
			case report.PAV:
				p.pav = answer
			case rival:
				p.rival = answer
			}
		}
		everyone[i] = p
	}
	return everyone
}

func (s study) patientsNote() string {
	note := "Predictions"
	if s.Kind != record.KindPrediction {
		note = report.Capitalised(report.EvaluationName(s.MainEvaluation())) + " predictions"
	}
	if s.judged.IsRisk() {
		return note + " of " + s.judged.Predicts() + "."
	}
	return note + " of " + s.Label() + "."
}

func (s study) patientTable(everyone []patient, rival string) grid {
	fields := []table.Field[patient]{
		words("sample", func(p patient) string { return p.pav.Sample }),
		words("flags", func(p patient) string { return p.joinWarnings(func(w record.Warning) string { return w.Topic }) }),
	}
	if s.Settings.Group != "" {
		fields = append(fields, words(s.Settings.Group, func(p patient) string { return p.pav.Group }))
	}
	target := s.judged.Target
	fields = append(fields,
		table.For("", "time", func(p patient) table.Cell { return report.TimeCell(p.pav) }),
		table.For("", target.ObservedHeading(), func(p patient) table.Cell { return target.ObservedCell(p.pav) }))
	pav := s.answerFields(report.PAV, func(p patient) record.Prediction { return p.pav })
	pav = append(pav, table.For("", "pav t", func(p patient) table.Cell { return table.Short(p.pav.T) }))
	other := s.answerFields(rival, func(p patient) record.Prediction { return p.rival })
	if rival == s.judged.Primary().Method {
		return gridOf(everyone, slices.Concat(fields, other, pav)...)
	}
	return gridOf(everyone, slices.Concat(fields, pav, other)...)
}

// answerFields show one method's prediction, with its interval if the method is the primary one.
func (s study) answerFields(method string, answer func(patient) record.Prediction) []table.Field[patient] {
	fields := []table.Field[patient]{
		table.For("", method+" predicts", func(p patient) table.Cell { return s.judged.PredictedCell(answer(p)) }),
	}
	if method == s.judged.Primary().Method {
		level := table.Brief(100*s.Settings.Level) + "%"
		fields = append(fields,
			numbers(level+" from", func(p patient) float64 { return answer(p).Lower }),
			numbers(level+" to", func(p patient) float64 { return answer(p).Upper }))
	}
	if s.judged.ByAbsoluteError() {
		fields = append(fields, numbers(method+" error", func(p patient) float64 { return answer(p).AbsError() }))
	}
	return fields
}

func (p patient) joinWarnings(part func(record.Warning) string) string {
	var parts []string
	for _, warning := range p.warnings {
		parts = append(parts, part(warning))
	}
	return table.Printable(strings.Join(parts, "; "))
}

// answerTable has the same columns for every patient of a run.
func answerTable(target report.Target, answers []record.Prediction) grid {
	return gridOf(answers,
		words("method", func(p record.Prediction) string { return p.Method }),
		table.For("", "t", func(p record.Prediction) table.Cell { return table.Short(p.T) }),
		table.For("", "predicts", target.PredictedCell),
		table.For("", report.IntervalName(answers[0].Level), func(p record.Prediction) table.Cell {
			if math.IsNaN(p.Lower) {
				return table.Cell{}
			}
			return table.Text(table.Rounded(p.Lower) + " to " + table.Rounded(p.Upper))
		}))
}

// addDetails goes on until the drawingBudget is spent.
func (section *patients) addDetails(target report.Target, everyone []patient, overlays []figure.Overlay) {
	spent := 0
	for i, p := range everyone {
		d := details{Path: overlays[i], Warnings: p.joinWarnings(func(w record.Warning) string { return w.Text })}
		for _, row := range answerTable(target, p.answers).Rows {
			var values []string
			for _, cell := range row[1:] {
				values = append(values, cell.Value)
			}
			d.Answers = append(d.Answers, values)
		}
		encoded, _ := json.Marshal(d) // strings and whole numbers always encode
		if spent += len(encoded); spent > drawingBudget {
			return
		}
		section.Details = append(section.Details, d)
	}
}
