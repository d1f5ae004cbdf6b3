package phrase

import "testing"

func TestPhrases(t *testing.T) {
	for _, c := range [][2]string{
		{Count(1, "sample"), "1 sample"}, {Count(12625, "feature"), "12,625 features"},
		{Or([]string{"a"}), "a"}, {Or([]string{"a", "b", "c"}), "a, b or c"},
		{Few([]string{"a", "b", "c", "d", "e", "f", "g"}), "a, b, c, d, e and 2 more"},
		{Nearest("WIEGHT", []string{"age", "height", "weight"}), "weight, height, age"},
		{Nearest("sofa", []string{"sex", "sofa score at entry"}), "sofa score at entry, sex"},
		{Command("note", "1", "it's $5", ""), `workbench note 1 'it'\''s $5' ''`},
		{Duration(0.2), "1 s"}, {Duration(600), "10 min"}, {Duration(9000), "2.5 h"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
