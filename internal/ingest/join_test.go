package ingest

import (
	"slices"
	"testing"

	"workbench/internal/cohort"
)

// joined is an example with three samples and outcomes y = 1, 2, 3 for the given keys.
func joined(name string, samples, keys [3]string, note string) example {
	return example{name: name, note: note,
		files: files{
			"m": "gene→" + samples[0] + "→" + samples[1] + "→" + samples[2] + "\ng→7→8→9\n",
			"o": "id→y\n" + keys[2] + "→3\n" + keys[0] + "→1\n" + keys[1] + "→2\n",
		},
		want: samples[0] + "," + samples[1] + "," + samples[2] + " g=7,8,9 | y=1,2,3"}
}

func TestJoinKeys(t *testing.T) {
	const numbered = "gene→1→2→3\ng→7→8→9\n"
	checkExamples(t, []example{
		joined("R names", [3]string{"TCGA.A.01", "X1B", "ok"}, [3]string{"TCGA-A-01", "1B", "ok"}, "warning: join key…as R does"),
		joined("BAM paths", [3]string{"/d/a1.bam", "d/b1Aligned.sortedByCoord.out.bam", "c1.sorted.bam"}, [3]string{"a1", "b1", "c1"}, "by file name"),
		joined("prefixes", [3]string{"GSM1.26.M", "GSM12.30.F", "GSM123.4.M"}, [3]string{"GSM1", "GSM12", "GSM123"}, "by their first part"),
		joined("longer keys", [3]string{"GSM1", "GSM12", "GSM123"}, [3]string{"GSM1_a.CEL", "GSM12_b.CEL", "GSM123_c.CEL"}, "by their first part"),
		joined("lost zeros", [3]string{"01005", "01010", "11005"}, [3]string{"1005", "1010", "11005"}, "leading zeros"),
		joined("ids as floats", [3]string{"101", "102", "103"}, [3]string{"101.0", "102.0", "103.0"}, "final .0"),
		joined("prefixes and a whole id", [3]string{"A1.x", "A2.x", "A3"}, [3]string{"A1", "A2", "A3"}, "by their first part"),
		joined("zeros that tell apart", [3]string{"01", "1", "001"}, [3]string{"01", "1", "001"}, ""),
		joined("case that tells apart", [3]string{"a1", "A1", "a 1"}, [3]string{"a1", "A1", "a 1"}, ""),
		{name: "one id without its zeros", files: files{"m": "gene→007→012\ng→7→8\n", "o": "id→y\n7→1\n012→2\n"}, want: "007,012 g=7,8 | y=_,2"},
		{name: "a prefix of two samples", files: files{"m": "gene→P1_a→P1_b→P2_a\ng→7→8→9\n", "o": "id→y\nP1→1\nP2→2\n"}, refusal: `o:1: its ids match no sample…"P1_a"…"P1"`},
		{name: "part of a number", files: files{"m": "gene→S10→S20\ng→7→8\n", "o": "id→y\nS1→1\nS2→2\n"}, refusal: "match no sample"},
		{name: "R names that collide", files: files{"m": "gene→A.1→B.1\ng→7→8\n", "o": "id→y\nA-1→1\nA 1→2\nB-1→3\n"}, want: "A.1,B.1 g=7,8 | y=_,3"},
		{name: "names that only R would confuse", files: files{"m": "gene→CD4+→B\ng→7→8\n", "o": "id→y\nCD4-→1\nB→3\n"}, want: "CD4+,B g=7,8 | y=_,3"},
		{name: "never by row number", files: files{"m": numbered, "o": ",sample,y\n1,P3,5\n2,P1,6\n3,P2,7\n"}, refusal: "match no sample"},
		{name: "never by a counter", files: files{"m": numbered, "o": "No,sample,y\n1,P3,5\n2,P1,6\n3,P2,7\n"}, refusal: "--sample-column"},
		{name: "never by a score", files: files{"m": numbered, "o": "sample,score\nP1,3\nP2,1\nP3,2\n"}, refusal: "--sample-column"},
		{name: "ids beside row numbers", files: files{"m": numbered, "o": ",id,y\n1,3,5\n2,1,6\n3,9,7\n"}, want: "1,2,3 g=7,8,9 | y=6,_,5"},
		{name: "two plausible keys", files: files{"m": matrix, "o": "a→b→y\nS1→S2→1\nS2→S1→2\n"}, refusal: `o:1: column "a" and column "b"…--sample-column`},
		{name: "key settled", files: files{"m": matrix, "o": "a→b→y\nS1→S2→1\nS2→S1→2\n"}, options: Options{SampleColumn: "B"}, want: matrixAlone + " a='S2','S1',_ y=2,1,_"},
		{name: "a column of partners", files: files{"m": matrix, "o": "twin→sample→y\nS2→S1→1\nS1→S2→2\n"}, want: matrixAlone + " twin='S2','S1',_ y=1,2,_"},
		{name: "unknown key", files: files{"m": matrix, "o": ages}, options: Options{SampleColumn: "pid"}, refusal: `no column is called "pid"…"sample", "age"`},
		{name: "repeated row", files: files{"m": matrix, "o": ages + "S1→34.0\nS9→1\nS9→2\n"}, want: matrixAndAge, note: `2 rows dropped…merged rows`},
		{name: "two outcomes", files: files{"m": matrix, "o": ages + "S1→35\n"}, want: matrixAlone, note: `o:5: sample "S1" has two different values of "age": "35" here and "34" on line 3`},
		{name: "short row", files: files{"m": matrix, "o": "id,a,b\nS1,1,2\nS2,3\nS3,4,5\n"}, refusal: "o:3: the row has 2 cells"},
		{name: "cut in the last number", files: files{"m": matrix, "o": "id,age\nS1,34\nS2,51\nS3,4"}, want: matrixAlone + " age=34,51,4", note: "warning: last line: o"},
		{name: "no final line break", files: files{"m": matrix, "o": "id,age\nS1,34\nS2,51\nS3,47"}, want: matrixAndAge, note: "last line: o", lacks: "warning"},
		{name: "no header, and an extra sample first", files: files{"m": matrix, "o": "X9,77\nS1,5\nS2,6\n"}, refusal: "o:1: the table has no header"},
		{name: "two batches", files: files{"m": matrix, "o": "id→age\nS1→34\n", "p": "id→AGE\nS2→51\nS3→47\n"}, options: Options{Outcomes: []string{"p"}}, want: matrixAlone + " AGE=34,51,47"},
		{name: "two files disagree", files: files{"m": matrix, "o": ages, "p": "id→age\nS2→15\n"}, options: Options{Outcomes: []string{"p"}}, refusal: `sample "S2" has two different values`},
	})
}

func TestOutcomeValues(t *testing.T) {
	column := func(name, a, b, c, want, note string) example {
		return example{name: name, files: files{"m": matrix, "o": "id→y\nS1→" + a + "\nS2→" + b + "\nS3→" + c + "\n"}, want: matrixAlone + " " + want, note: note}
	}
	checkExamples(t, []example{
		column("missing", "[Not Available]", "not specified", "4", "y=NA,NA,4", ""),
		column("none is a category", "none", "None", "mild", "y='none','None','mild'", "warning: outcomes: no numeric outcome"),
		column("bounds", ">89", "<5", "4", "y='>89','<5',4", `warning: bounds…2 in "y"`),
		column("percent", "14%", "-0%", "2.5 %", "y[%]=14,0,2.5", ""),
		column("one unit", "1 year", "7.3 years", "4 Years", "y[years]=1,7.3,4", ""),
		column("an abbreviation's point", "1 yrs", "2 yrs.", "4 yrs", "y[yrs.]=1,2,4", ""),
		column("two units", "6 months", "7 years", "4 years", "y='6 months','7 years','4 years'", "warning: units"),
		column("a unit among bare numbers", "6 months", "7", "4", "y='6 months',7,4", "warning: not numbers"),
		column("no numeric prefix", "21h 50min", "5-6", "3", "y='21h 50min','5-6',3", `2 in "y"`),
		column("hours and minutes", "21h", "21h 50min", "22h", "y='21h','21h 50min','22h'", "warning: units"),
		column("stages", "2a", "3a", "1a", "y='2a','3a','1a'", ""),
		column("typography", "−1.5", "１２", "1 234", "y=-1.5,12,1234", ""),
		column("missing codes", "-999", "1", "2", "y=-999,1,2", "warning: missing codes"),
		column("a category called INF", "INF", "ctl", "ctl", "y='INF','ctl','ctl'", ""),
		{name: "infinite", files: files{"m": matrix, "o": "id→y\nS1→1\nS2→Inf\n"}, refusal: "o:3:…infinite"},
		{name: "one heading twice", files: files{"m": matrix, "o": "→y→Y→y_2\nS1→0.14→14%→a\n"}, want: matrixAlone + " y=0.14,_,_ Y_3[%]=14,_,_ y_2='a',_,_", note: "warning: repeated heading"},
	})
}

func TestFollowUp(t *testing.T) {
	stored := must(files{"m": "gene→1→2→3\ng→7→8→9\n", "o": "sample→patient→sex→visit\n1→2→F→a\n2→2→F→b\n3→1→M→c\n"}.read(t, Options{}))
	for _, e := range []struct{ name, outcomes, want, refusal string }{
		{name: "by sample", outcomes: "sample→y\n3→5\n1→6\n", want: "1,2,3 | y=6,_,5"},
		{name: "by patient, whose ids look like the samples'", outcomes: "patient→y\n1→5\n2→6\n", want: "1,2,3 | y=6,6,5"},
		{name: "by patient, under a longer heading", outcomes: "Patient ID→y\n1→5\n2→6\n", want: "1,2,3 | y=6,6,5"},
		{name: "by sample although it has patients", outcomes: "patient→sample→y\n2→1→5\n", want: "1,2,3 | patient=2,_,_ y=5,_,_"},
		{name: "by another name of the sample", outcomes: "code→y\nc→5\na→6\n", want: "1,2,3 | y=6,_,5"},
		{name: "not by a category", outcomes: "id→sex→y\nx→F→5\nz→M→6\n", refusal: "match no sample"},
		{name: "not by a patient when its samples are unknown", outcomes: "sample→patient→y\nx→1→5\nz→2→6\n", refusal: "--sample-column"},
	} {
		t.Run(e.name, func(t *testing.T) {
			c, err := ReadAnnotations(t.Context(), Options{FS: files{"o": e.outcomes}.fs(), Outcomes: []string{"o"}}, stored)
			if e.refusal != "" {
				checkRefusal(t, err, e.refusal)
			} else if err != nil {
				t.Error(err)
			} else if got := render(c, stored.Samples); got != e.want || len(c.Sources) != 1 {
				t.Errorf("got %s from %v, want %s", got, c.Sources, e.want)
			}
		})
	}
}

func TestAFollowUpWarnsOfItsOwnRowsOnly(t *testing.T) {
	stored := must(files{"m": "gene→S1→S2→S3\ng→7→8→9\n", "o": "sample→y\nS1→1\nS2→2\nS3→3\n"}.read(t, Options{}))
	for outcomes, want := range map[string][]string{
		"sample→y\nS2→5\n":        nil,
		"sample→y\nS2→5\nS22→6\n": {"unmatched rows"},
	} {
		c := must(ReadAnnotations(t.Context(), Options{FS: files{"o": outcomes}.fs(), Outcomes: []string{"o"}}, stored))
		if got := warningTopics(c); !slices.Equal(got, want) {
			t.Errorf("%q warns of %v, want %v", outcomes, got, want)
		}
	}
}

func TestAYesNoColumnIsAnOutcome(t *testing.T) {
	for outcomes, want := range map[string][]string{
		"sample→response\nS1→good\nS2→poor\nS3→good\n": nil,
		"sample→tissue\nS1→lung\nS2→lung\nS3→NA\n":     {"outcomes"},
	} {
		c := must(files{"m": "gene→S1→S2→S3\ng→7→8→9\n", "o": outcomes}.read(t, Options{}))
		if got := warningTopics(c); !slices.Equal(got, want) {
			t.Errorf("%q warns of %v, want %v", outcomes, got, want)
		}
	}
}

func warningTopics(c *cohort.Cohort) (topics []string) {
	for _, note := range c.Notes {
		if note.Warning {
			topics = append(topics, note.Topic)
		}
	}
	return topics
}
