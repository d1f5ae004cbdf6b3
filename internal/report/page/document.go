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

// document is what differs in the frame around each kind of page.
type document struct {
	Title   string
	Methods []string  // for the glossary to explain
	Details []details // of the patients; a page without any has no script
}

// framed is what document.html shows.
type framed struct {
	document
	Policy string
	Style  template.CSS
	Script template.JS
	Body   template.HTML
	Terms  []chapter
}

// render fills in the named template, and frames it with the terms that it uses. If that fails, it writes nothing.
func render[View any](w io.Writer, d document, name string, v View) error {
	// Templates pass users' text through "plain", so that it cannot reorder what stands around it.
	layouts, err := template.New("").Funcs(template.FuncMap{"plain": table.Printable}).ParseFS(templates, "assets/*.html")
	if err != nil {
		return fmt.Errorf("reading the page's templates: %w", err)
	}
	var body, page bytes.Buffer
	if err := layouts.ExecuteTemplate(&body, name, v); err != nil {
		return fmt.Errorf("filling in the page: %w", err)
	}
	if err := layouts.ExecuteTemplate(&page, "document.html", d.around(body.String())); err != nil {
		return fmt.Errorf("framing the page: %w", err)
	}
	_, err = page.WriteTo(w)
	return err
}

// around frames a body that a template has escaped. Its policy lets the page load nothing, and run only its own script.
func (d document) around(body string) framed {
	style, stylePermit := permitted(styleSheet)
	f := framed{
		document: d, Style: template.CSS(style), Body: template.HTML(body), Terms: termsUsed(body, d.Methods),
		Policy: "default-src 'none'; style-src " + stylePermit + "; img-src data:; base-uri 'none'; form-action 'none'",
	}
	if d.Details != nil {
		code, codePermit := permitted(script)
		f.Script, f.Policy = template.JS(code), f.Policy+"; script-src "+codePermit
	}
	return f
}

// permitted returns an asset as a browser will read it, and the policy's source for exactly that text.
func permitted(asset string) (text, source string) {
	text = strings.ReplaceAll(asset, "\r\n", "\n")
	digest := sha256.Sum256([]byte(text))
	return text, "'sha256-" + base64.StdEncoding.EncodeToString(digest[:]) + "'"
}
