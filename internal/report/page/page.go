// Package page writes a run as one self-contained HTML page.
package page

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"strings"

	"workbench/internal/report"
	"workbench/internal/report/figure"
	"workbench/internal/table"
)

var (
	//go:embed assets/*.html
	templates embed.FS
	//go:embed assets/page.css
	styleSheet string
	//go:embed assets/page.js
	script string
)

// view is what the templates show.
type view struct {
	Policy string
	Style  template.CSS
	Script template.JS

	Kind     string
	Heading  string
	Title    string
	Date     string
	Alerts   []string // why the run may no longer stand
	Summary  summary
	Results  []result
	Terms    []fact
	Pictures []picture
	Genes    *genes // nil without a ranking of the features
	Tuning   tuning
	Patients *patients // nil for a simulation
	Account  []topic   // what a model report must state
	Trail    trail
}

// tuning is the section on how the methods chose their penalties.
type tuning struct {
	Results  []result
	Pictures []picture
}

// fact is a named statement. One with no text is shown as not recorded.
type fact struct {
	Name, Text string
	Code       string // a command or a digest
	Items      []string
}

// Write writes the page of a finished run. If the page cannot be made, it writes nothing.
func Write(w io.Writer, d report.Dossier) error {
	v, err := newStudy(d).view()
	if err != nil {
		return err
	}
	return render(w, "page.html", v)
}

// render fills in a template. If that fails, it writes nothing.
func render[View any](w io.Writer, name string, v View) error {
	// Templates pass users' text through "plain", so that it cannot reorder what stands around it.
	functions := template.FuncMap{"plain": table.Printable}
	layout, err := template.New(name).Funcs(functions).ParseFS(templates, "assets/*.html")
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

func (s study) view() (view, error) {
	style, stylePermit := permitted(styleSheet)
	code, codePermit := permitted(script)
	v := view{
		Policy: fmt.Sprintf("default-src 'none'; style-src %s; script-src %s; img-src data:; base-uri 'none'; form-action 'none'",
			stylePermit, codePermit),
		Style: template.CSS(style), Script: template.JS(code),
		Kind: string(s.Kind), Heading: s.heading(), Title: s.Title(), Date: readableTime(s.StartedAt),
		Alerts: s.Alerts(), Summary: s.summary(), Results: s.results(), Terms: s.terms(),
		Patients: s.patients(), Account: s.account(), Trail: s.trail(),
	}
	v.Genes, v.Tuning.Results = s.genes(), s.tuningResults()
	for i, name := range s.gallery.Names() {
		f, err := s.gallery.Draw(name)
		if err != nil {
			return view{}, err
		}
		switch drawn := (picture{f.Title, f.Caption, template.HTML(f.SVG())}); {
		case i == 0:
			v.Summary.Picture = drawn
		case name == figure.OfFeatures:
			v.Genes.Picture = &drawn
		case figure.IsAboutTuning(name):
			v.Tuning.Pictures = append(v.Tuning.Pictures, drawn)
		default:
			v.Pictures = append(v.Pictures, drawn)
		}
	}
	return v, nil
}

// permitted returns an asset as a browser will read it, and the policy's source for exactly that text.
func permitted(asset string) (text, source string) {
	text = strings.ReplaceAll(asset, "\r\n", "\n")
	digest := sha256.Sum256([]byte(text))
	return text, "'sha256-" + base64.StdEncoding.EncodeToString(digest[:]) + "'"
}

type picture struct {
	Title, Caption string
	SVG            template.HTML
}
