package rdata

import (
	"bufio"
	"io"
	"strings"
)

// WriteText writes the columns as tab-separated text under their names, with every number exact.
func (t *Table) WriteText(w io.Writer) error {
	out := bufio.NewWriterSize(w, 64<<10)
	var line []byte
	for row := -1; row < t.Rows; row++ {
		line = line[:0]
		for _, column := range t.Columns {
			switch {
			case row < 0:
				line = appendQuoted(line, column.Name)
			case column.Numbers != nil:
				line = appendNumber(line, column.Numbers[row])
			default:
				line = appendQuoted(line, column.Texts[row])
			}
			line = append(line, '\t')
		}
		line[len(line)-1] = '\n'
		if _, err := out.Write(line); err != nil {
			return err
		}
	}
	return out.Flush()
}

// quoting keeps a cell on its line, as reading a text file leaves it.
var quoting = strings.NewReplacer(`"`, `""`, "\r\n", " ", "\n", " ", "\r", " ")

func appendQuoted(line []byte, cell string) []byte {
	return append(append(append(line, '"'), quoting.Replace(cell)...), '"')
}
