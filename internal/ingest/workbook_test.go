package ingest

import (
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"workbench/internal/ingest/workbook"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"
)

// sheet is a worksheet for a test. Cells are of any type that excelize can write.
type sheet struct {
	name, corner string
	rows         [][]any
}

func workbookOf(edit func(*excelize.File), sheets ...sheet) string {
	book := excelize.NewFile()
	for _, s := range sheets {
		must(book.NewSheet(s.name))
		column, top, err := excelize.CellNameToCoordinates(s.corner)
		mustDo(err)
		for i, row := range s.rows {
			mustDo(book.SetSheetRow(s.name, must(excelize.CoordinatesToCellName(column, top+i)), &row))
		}
	}
	if edit != nil {
		edit(book)
	}
	return must(book.WriteToBuffer()).String()
}

func numberFormat(sheet, from, to, code string) func(*excelize.File) {
	return func(book *excelize.File) {
		mustDo(book.SetCellStyle(sheet, from, to, must(book.NewStyle(&excelize.Style{CustomNumFmt: &code}))))
	}
}

var (
	valuesSheet = sheet{"Values", "A1", [][]any{{nil, "S1", "S2", "S3"}, {"g1", 1.5, 2, "3"}, {"g2", 4, 5.25, 6}}}
	agesSheet   = sheet{"Patients", "B3", [][]any{{"Our patients"}, {}, {"sample", "age"}, {"S1", 34}, {"S2", "51"}, {"S3", 47}}}
)

func TestWorkbooks(t *testing.T) {
	second := sheet{"Z-scores", "C2", [][]any{{"gene", "S1"}, {"g", 1}}}
	notes := sheet{"Notes", "A1", [][]any{{"Made by Jo"}, {"on Monday"}}}
	checkExamples(t, []example{
		{name: "matrix and outcomes", files: files{"m": workbookOf(nil, notes, agesSheet, valuesSheet)}, want: matrixAndAge, note: `worksheet: "Values"…worksheet: "Patients"`},
		{name: "given twice", files: files{"m": workbookOf(nil, agesSheet, valuesSheet)}, options: Options{Outcomes: []string{"m"}}, want: matrixAndAge},
		{name: "outcomes beside another matrix", files: files{"m": matrix, "o": workbookOf(nil, valuesSheet, agesSheet)}, want: matrixAndAge},
		{name: "stored value, not the rounded one", files: files{"m": workbookOf(numberFormat("Values", "B2", "D3", "0"), valuesSheet)}, want: matrixAlone},
		{name: "two matrices", files: files{"m": workbookOf(nil, valuesSheet, second)}, refusal: "--sheet"},
		{name: "one chosen", files: files{"m": workbookOf(nil, valuesSheet, second)}, options: Options{Sheet: "z-scores"}, want: "S1 g=1 |"},
		{name: "one hidden", files: files{"m": workbookOf(func(book *excelize.File) { mustDo(book.SetSheetVisible(second.name, false)) }, valuesSheet, second)}, want: matrixAlone},
		{name: "unknown sheet", files: files{"m": workbookOf(nil, valuesSheet)}, options: Options{Sheet: "x"}, refusal: `(--sheet); there are: "Values"`},
		{name: "formula never calculated", files: files{"m": workbookOf(func(book *excelize.File) {
			mustDo(book.SetCellValue("Values", "C3", nil))
			mustDo(book.SetCellFormula("Values", "C3", "B3*2"))
		}, valuesSheet)}, refusal: "m[Values]:3:…FORMULA"},
		{name: "ids, dates and gaps", files: files{"m": "gene→007→7\ng→1→2\n", "o": workbookOf(numberFormat("S", "A2", "A2", "000"), sheet{"S", "A1", [][]any{
			{"id", "seen\nfirst", "ok", "dose", "note"},
			{7, time.Date(2020, 3, 1, 0, 0, 0, 0, time.UTC), true, 1.234, `"x" y`},
			{7, nil, false, "2,5"},
		}})}, options: Options{Decimal: "comma"}, want: `007,7 g=1,2 | seen first='2020-03-01',NA ok='TRUE','FALSE' dose=1.234,2.5 note='"x" y',NA`},
	})
}

// rawWorkbook has one sheet, given as the XML inside sheetData. Style 1 is a percentage, and 2 a date.
func rawWorkbook(rows string) files {
	return files{
		"xl/workbook.xml": `<workbook><sheets><sheet name="a" r:id="1"/></sheets><calcPr fullCalcOnLoad="1"/></workbook>`,
		"xl/_rels/workbook.xml.rels": `<R><Relationship Id="1" Type="worksheet" Target="sheet.xml"/>` +
			`<Relationship Type="styles" Target="styles.xml"/></R>`,
		"xl/styles.xml": `<s><cellXfs><xf numFmtId="0"/><xf numFmtId="9"/><xf numFmtId="14"/></cellXfs></s>`,
		"xl/sheet.xml":  "<w>" + rows + "</w>",
	}
}

// twoColumns writes rows of a text and a cell that is given as XML.
func twoColumns(labelsAndCells ...string) (rows string) {
	for pair := range slices.Chunk(labelsAndCells, 2) {
		rows += "<row>" + textCell(pair[0]) + pair[1] + "</row>"
	}
	return rows
}

func textCell(text string) string { return `<c t="inlineStr"><is><t>` + text + `</t></is></c>` }

func TestWorkbookValues(t *testing.T) {
	outcomes := func(a, b string) files {
		return files{"m": matrix, "o": zipOf(rawWorkbook(twoColumns("sample", textCell("y"), "S1", a, "S2", b)))}
	}
	values := func(a, b string) files {
		return files{"m": zipOf(rawWorkbook(twoColumns("gene", textCell("S1"), "g", a, "h", b)))}
	}
	const five, percent, zero = "<c><v>5</v></c>", `<c s="1"><v>0.07</v></c>`, "<c><f>A1</f><v>0</v></c>"
	checkExamples(t, []example{
		{name: "percentages", files: outcomes(percent, textCell("10%")), want: matrixAlone + " y[%]=7,10,_"},
		{name: "a percentage in the matrix", files: values(percent, five), want: "S1 g=0.07 h=5 |"},
		{name: "placeholders in the matrix", files: values(zero, zero), refusal: "m[a]:2:…never calculated…save it"},
		{name: "placeholders in the outcomes", files: outcomes(five, zero), want: matrixAlone + " y=5,'" + workbook.Uncalculated + "',_", note: "warning: formulas…save it"},
		{name: "a zero among results", files: values(zero, "<c><f>A1</f><v>5</v></c>"), want: "S1 g=0 h=5 |", note: "warning: formulas"},
		{name: "a count under a date format", files: values(five, `<c s="2"><v>2802</v></c>`), refusal: "m[a]:3:…the number 2802…clear the cell's format"},
		{name: "typed thousands", files: outcomes(textCell("1.064,25"), "<c><v>1.5</v></c>"), options: Options{OutcomesDecimal: "comma"}, want: matrixAlone + " y=1064.25,1.5,_"},
		{name: "escapes", files: outcomes(textCell("a_x005F_x0041_"), textCell("x_x000B_y")), want: matrixAlone + " y='a_x0041_','x y',_"},
	})
}

func TestWorkbookParts(t *testing.T) {
	usual := rawWorkbook(`<cols><col min="2" max="2" hidden="1"/></cols>` + twoColumns("gene", textCell("S1"), "g", "<c><v>5</v></c>"))
	renamed := func(rename resave, besides files) files {
		for name, content := range usual {
			besides[rename(name)] = content
		}
		return files{"m": zipOf(besides)}
	}
	wide := maps.Clone(usual)
	wide["xl/sheet.xml"] = encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM))(`<?xml version="1.0" encoding="UTF-16"?>` + usual["xl/sheet.xml"])
	const want = "S1 g=5 |"
	checkExamples(t, []example{
		{name: "another case", files: renamed(strings.ToUpper, files{}), want: want, note: "0 hidden rows and 1 hidden column were read"},
		{name: "backslashes", files: renamed(replace("/", `\`), files{}), want: want},
		{name: "another main part", want: want, files: renamed(replace("workbook", "book2"),
			files{"_rels/.rels": `<R><Relationship Type="x/officeDocument" Target="xl/book2.xml"/></R>`})},
		{name: "UTF-16", files: files{"m": zipOf(wide)}, want: want},
	})
}
