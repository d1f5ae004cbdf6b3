package page

import (
	"fmt"
	"html/template"
	"io"

	"workbench/internal/phrase"
	"workbench/internal/report"
	"workbench/internal/report/figure"
)

// screenView is what a screen's template shows.
type screenView struct {
	Policy string
	Style  template.CSS

	Title, Date            string
	Alerts, Verdict, Notes []string
	Pictures               []picture // none if no outcome is ranked
	Results                []result
	Facts                  []fact
}

// WriteScreen writes the page of a screen. It has no script.
func WriteScreen(w io.Writer, s report.Screen) error {
	style, permit := permitted(styleSheet)
	v := screenView{
		Policy: fmt.Sprintf("default-src 'none'; style-src %s; img-src data:; base-uri 'none'; form-action 'none'", permit),
		Style:  template.CSS(style), Title: s.Title(), Date: readableTime(s.First.StartedAt),
		Alerts: s.Alerts(), Verdict: s.Verdict(), Notes: append(s.Notes(), s.WarningTopics()...),
		Facts: []fact{
			{Name: "Command", Code: s.First.Command},
			{Name: "Made by", Text: fmt.Sprintf("%s, with workbench %s", s.First.Actor, s.First.ProgramVersion)},
			{Name: "Data", Text: s.First.Reference() + ", with the content digest", Code: s.First.ContentDigest},
			{Name: "One outcome in full", Code: "workbench report html RUN --out FILE"},
			{
				Name: "Audit head", Text: fmt.Sprintf("After %s. To check it:", phrase.Count(int(s.Head.Events), "event")),
				Code: phrase.Command("audit", "verify", "--head", s.Head.Digest),
			},
		},
	}
	if len(s.Ranked) > 0 {
		for _, f := range figure.ScreenParts(s) {
			v.Pictures = append(v.Pictures, picture{f.Title, f.Caption, template.HTML(f.SVG())})
		}
		v.Results = append(v.Results, result{Title: "Ranked by p", Table: newGrid(s.RankedTable())})
	}
	if len(s.Others) > 0 {
		others := s.OthersTable()
		others.Columns[len(others.Columns)-1].Name = prose
		v.Results = append(v.Results, result{Title: "Not ranked", Table: newGrid(others)})
	}
	return render(w, "screen.html", v)
}
