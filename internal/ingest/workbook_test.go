package ingest

import (
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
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
