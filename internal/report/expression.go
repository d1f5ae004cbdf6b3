package report

import (
	"context"
	"encoding/csv"
	"errors"
	"io"
	"math"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/table"
)

// WriteExpression gives a matrix back exactly, features in rows. It is data, not
// a report, so ids are left as they are unless they are going to a terminal.
// The aligned format could not hold it, and stands for TSV.
func WriteExpression(ctx context.Context, out io.Writer, m *cohort.Matrix, format table.Format, toTerminal bool) error {
	if format == table.JSON || format == table.Markdown {
		return printExpression(out, m, format)
	}
	writer := csv.NewWriter(out)
	if format != table.CSV {
		writer.Comma = '\t'
	}
	write := func(record []string) error {
		for i := 0; toTerminal && i < len(record); i++ {
			record[i] = table.Printable(record[i])
		}
		return errors.Join(ctx.Err(), writer.Write(record))
	}
	record := append([]string{"feature"}, m.Samples...)
	if err := write(record); err != nil {
		return err
	}
	for j, feature := range m.Features {
		record[0] = feature
		for i, values := range m.Values {
			record[i+1] = "NA"
			if !math.IsNaN(values[j]) {
				record[i+1] = table.Exact(values[j])
			}
		}
		if err := write(record); err != nil {
			return err
		}
	}
	writer.Flush()
	return writer.Error()
}

func printExpression(out io.Writer, m *cohort.Matrix, format table.Format) error {
	if format == table.JSON && slices.Contains(m.Samples, "feature") {
		return errors.New(`a sample is named "feature", which a JSON object cannot hold beside the feature's id; use --format tsv`)
	}
	fields := []table.Field[int]{table.For("feature", "feature", func(j int) table.Cell { return table.Text(m.Features[j]) })}
	for i, sample := range m.Samples {
		fields = append(fields, table.For(sample, sample, func(j int) table.Cell { return exact(m.Values[i][j]) }))
	}
	return table.Printer{Out: out, Format: format}.Print(table.Only(table.Of("", upTo(len(m.Features)), fields...)))
}

// upTo returns 0, 1, …, n−1.
func upTo(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}
