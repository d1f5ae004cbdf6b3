package ingest

import (
	"bytes"
	"fmt"
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/ulikunitz/xz"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// resave is one way to save a tab-separated table again.
type resave func(string) string

func replace(pairs ...string) resave { return strings.NewReplacer(pairs...).Replace }

func rewrite(pattern, with string) resave {
	expression := regexp.MustCompile(pattern)
	return func(s string) string { return expression.ReplaceAllString(s, with) }
}

func encode(e encoding.Encoding) resave {
	return func(s string) string { return must(e.NewEncoder().String(s)) }
}

func prefix(lines string) resave { return func(s string) string { return lines + s } }

func then(steps ...resave) resave {
	return func(s string) string {
		for _, step := range steps {
			s = step(s)
		}
		return s
	}
}

func transposed(s string) string {
	var columns [][]string
	for line := range strings.Lines(s) {
		for i, cell := range strings.Split(strings.TrimSuffix(line, "\n"), "\t") {
			if i == len(columns) {
				columns = append(columns, nil)
			}
			columns[i] = append(columns[i], cell)
		}
	}
	var out strings.Builder
	for _, column := range columns {
		out.WriteString(strings.Join(column, "\t") + "\n")
	}
	return out.String()
}

var (
	quoteAll     = rewrite(`[^\t\n]+`, `"$0"`)
	decimalComma = rewrite(`(\d)\.(\d)`, "$1,$2")
	layouts      = map[string]resave{
		"as it is":     then(),
		"transposed":   transposed,
		"blank corner": rewrite(`^\w+`, ""),
		"R header":     rewrite(`^\w+\t`, ""),
		"NA spellings": replace("NA", "#N/A"),
		"empty cells":  replace("NA", ""),
		"title":        prefix("Study 12, exported on Monday\n\n"),
		"padded title": prefix("Results\t\t\t\t\nExported by\tJo\t\t\t\n\t\t\t\t\n"),
		"comments":     prefix("# made by a script\n# of \"ours\n"),
		"empty rows":   replace("\n", "\n\n\t\t\n"),
		"trailing tab": replace("\n", "\t\n"),
	}
	dialects = map[string]resave{
		"tab":                     then(),
		"comma":                   replace("\t", ","),
		"semicolon":               replace("\t", ";"),
		"space":                   replace("\t", " "),
		"pipe":                    replace("\t", "|"),
		"stray spaces":            replace("\t", " \t ", "\n", " \n"),
		"comma and space":         replace("\t", ", "),
		"quoted":                  then(quoteAll, replace("\t", ",")),
		"quoted, space":           then(quoteAll, replace("\t", " ")),
		"decimal comma":           decimalComma,
		"decimal comma, German":   then(decimalComma, replace("\t", ";")),
		"decimal comma, space":    then(decimalComma, replace("\t", " ")),
		"decimal comma in quotes": then(decimalComma, quoteAll, replace("\t", ",")),
	}
	encodings = map[string]resave{
		"CRLF":             replace("\n", "\r\n"),
		"CR":               replace("\n", "\r"),
		"no final newline": rewrite(`\n$`, ""),
		"mark":             prefix("\ufeff"),
		"decomposed":       replace("ü", "u\u0308"),
		"UTF-16":           then(replace("\n", "\r\n"), encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM))),
		"UTF-16BE":         encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16, no mark":  encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"Windows-1252":     encode(charmap.Windows1252),
		"gzip":             gzipOf,
		"xz":               xzOf,
		"zip":              func(s string) string { return zipOf(files{"d/t.txt": s, "__MACOSX/d/._t.txt": "x", ".DS_Store": "x"}) },
		"tar.gz":           func(s string) string { return gzipOf(tarOf(files{"./t.txt": s})) },
		"gzip in zip":      func(s string) string { return zipOf(files{"t.gz": gzipOf(s)}) },
	}
)

func TestEveryWayOfSavingReadsAlike(t *testing.T) {
	pairs := []struct{ matrix, outcomes, want string }{{
		"gene\tS1\tS2\tS3\tS4\nTNFü\t1.5\t2\tNA\t-4.25\n007\t5\t6.125\t7\t8\nMYC\t9.5\t1e-05\t0\t12\n",
		"sample\tage\tsite\tdose\tsex\nS2\t51\tZürich\t0.5\tF\nS1\t34.5\tOslo\tNA\tM\nS4\t62\tnone\t2.25\tF\nS3\t47\tOslo\t1\tM\n",
		"S1,S2,S3,S4 TNFü=1.5,2,NaN,-4.25 007=5,6.125,7,8 MYC=9.5,1e-05,0,12 | " +
			"age=34.5,51,47,62 site='Oslo','Zürich','Oslo','none' dose=NA,0.5,1,2.25 sex='M','F','M','F'",
	}, {
		"probe\t01005\t01010\t3002\t4006\n1000\t1.5\t2\tNA\t4.25\n1001\t5\t6.5\t7\t8\n1002\t9.5\t1\t0\t12\n",
		"id\ty\n01010\t5.5\n01005\tNA\n4006\t62\n3002\t47\n",
		"01005,01010,3002,4006 1000=1.5,2,NaN,4.25 1001=5,6.5,7,8 1002=9.5,1,0,12 | y=NA,5.5,47,62",
	}}
	var examples []example
	for i, pair := range pairs {
		add := func(name string, save resave) {
			examples = append(examples, example{name: fmt.Sprint(i, name), files: files{"m": save(pair.matrix), "o": save(pair.outcomes)}, want: pair.want})
		}
		for dialectName, dialect := range dialects {
			for name, layout := range layouts {
				add(name+", "+dialectName, then(layout, dialect))
			}
			for name, encoding := range encodings {
				add(name+", "+dialectName, then(dialect, encoding))
			}
		}
	}
	checkExamples(t, examples)
}

func TestLongLines(t *testing.T) {
	const features = 40_000
	var header, row strings.Builder
	for i := range features {
		fmt.Fprintf(&header, ",gene%d", i)
		fmt.Fprintf(&row, ",%d.5", i)
	}
	c, err := files{"m": fmt.Sprintf("id%s\rS1%s\rS2%[2]s\r", &header, &row), "o": ages}.read(t, Options{})
	if err != nil {
		t.Fatal(err)
	}
	if len(c.Samples) != 2 || len(c.Features) != features || c.Values[1][features-1] != features-0.5 {
		t.Errorf("read %d × %d", len(c.Samples), len(c.Features))
	}
}

func TestAnXZFileIsWholeOrRefused(t *testing.T) {
	const line = 8 // bytes, so that every block ends with a line
	var packed bytes.Buffer
	w := must(xz.WriterConfig{DictCap: 1 << 12, BlockSize: 2 * line}.NewWriter(&packed))
	must(io.WriteString(w, "id\tA\tBB\ng1\t1\t22\ng2\t3\t44\ng3\t5\t66\ng4\t7\t88\ng5\t9\t10\n"))
	mustDo(w.Close())
	whole := packed.String()
	for _, padding := range []int{0, 4, 8192} {
		c, err := files{"m": whole + strings.Repeat("\x00", padding)}.read(t, Options{})
		if err != nil || len(c.Features) != 5 {
			t.Errorf("with %d bytes of padding: %v", padding, err)
		}
	}
	const magic = 6
	for length := magic; length < len(whole); length++ {
		if _, err := (files{"m": whole[:length]}).read(t, Options{}); err == nil || !strings.Contains(err.Error(), "cut short") {
			t.Errorf("cut to %d of %d bytes: %v", length, len(whole), err)
		}
	}
}
