package table

import (
	"bytes"
	"encoding/json"
	"math"
	"testing"

	"pgregory.net/rapid"
)

func printed(t rapid.TB, format Format, d Document) (stdout, stderr string) {
	t.Helper()
	var out, errs bytes.Buffer
	if err := (Printer{Out: &out, Err: &errs, Format: format}).Print(d); err != nil {
		t.Fatal(err)
	}
	return out.String(), errs.String()
}

func TestFormats(t *testing.T) {
	var d Document
	d.Add(Of("first", []float64{-1.0 / 3, math.NaN()},
		For("x_1", "R2", Number),
		For("", "for people", func(float64) Cell { return Text("a|b") }),
		For("flag", "", func(x float64) Cell { return Flag(x < 0) })))
	d.Say("- A remark.")
	d.Add(Record("second", Is("name", "name", Text("=1+1")), Is("flag", "flag", Flag(false))))
	for format, want := range map[Format]string{
		Aligned: "     R2  for people\n───────  ──────────\n-0.3333  a|b\n         a|b\n\n- A remark.\n\nname  =1+1\n",
		Markdown: "| R2 | for people |\n| ---: | --- |\n| -0.3333 | a\\|b |\n|  | a\\|b |\n\n\\- A remark.\n\n" +
			"| field | value |\n| --- | --- |\n| name | =1+1 |\n",
		CSV: "section,x_1,flag,name\nfirst,-0.3333333333333333,1,\nfirst,,0,\nsecond,,0,'=1+1\n",
		JSON: `[
  {"section": "first", "x_1": -0.3333333333333333, "flag": 1},
  {"section": "first", "x_1": null, "flag": 0},
  {"section": "second", "name": "=1+1", "flag": 0}
]
`,
	} {
		stdout, stderr := printed(t, format, d)
		if stdout != want || (stderr == "- A remark.\n") != (format == CSV || format == JSON) {
			t.Errorf("%s: got\n%s\nand %q, want\n%s", format, stdout, stderr, want)
		}
	}
}

func TestEscapes(t *testing.T) {
	for _, c := range [][2]string{
		{spreadsheetText("-5.2"), "-5.2"}, {spreadsheetText("-1e-3"), "-1e-3"}, {spreadsheetText("-2+3"), "'-2+3"},
		{spreadsheetText(" @SUM(A1)"), "' @SUM(A1)"}, {spreadsheetText("\t=1"), `\t=1`}, {spreadsheetText("a\nb"), "a\nb"},
		{Printable("a\x1b[2J\u009b\u202e\n\xff"), `a\x1b[2J\u009b\u202e\n` + "\uFFFD"},
		{markdownText("1000_at _b_ [x](y) <i> &lt;"), `1000_at \_b\_ \[x\](y) &lt;i&gt; &amp;lt;`},
		{markdownParagraph("1. x"), `1\. x`}, {markdownParagraph("# x"), `\# x`},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestNumbersForPeople(t *testing.T) {
	for _, c := range [][2]string{
		{Rounded(6), "6"}, {Rounded(6.5), "6.5"}, {Rounded(6.00001), "6.000"}, {Rounded(11.5812), "11.58"},
		{Rounded(-0.018768), "-0.01877"}, {Rounded(3.7053e-7), "3.705e-07"}, {Rounded(123456.7), "123457"},
		{Brief(1e-5), "1e-05"}, {Brief(999.7), "1000"}, {Brief(0.25), "0.25"},
		{Percent(0), "0%"}, {Percent(0.001), "<1%"}, {Percent(0.999), ">99%"}, {Percent(1), "100%"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestJSONLosesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text, x := rapid.String().Draw(t, "text"), rapid.Float64().Draw(t, "x")
		out, _ := printed(t, JSON, Only(Record("", Is("Text", "", Text(text)), Is("X", "", Number(x)))))
		var rows []struct {
			Text string
			X    float64
		}
		if err := json.Unmarshal([]byte(out), &rows); err != nil || rows[0].Text != text || rows[0].X != x {
			t.Fatalf("%s: %v", out, err)
		}
	})
}
