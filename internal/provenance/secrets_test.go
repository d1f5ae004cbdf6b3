package provenance

import (
	"strings"
	"testing"
)

func TestSecretsAreHidden(t *testing.T) {
	// An ! stands for REDACTED.
	for _, c := range []struct{ text, strict, inProse string }{
		{"https://ana:pw@host/x", "https://!@host/x", "https://!@host/x"},
		{"https://token@host:8080/x", "https://!@host:8080/x", "https://!@host:8080/x"},
		{"https://ana:p@w@host/a@b", "https://!@host/a@b", "https://!@host/a@b"},
		{"https://ana:p/w@host/x", "https://!@host/x", "https://!@host/x"},
		{"--url=ftp://host/x?t=1&Sig=2", "--url=ftp://host/x?t=!&Sig=!", "--url=ftp://host/x?t=1&Sig=!"},
		{"http://host/x?bare#access_token=1", "http://host/x?!#access_token=!", "http://host/x?bare#access_token=!"},
		{"http://host/x;jsessionid=1", "http://host/x;jsessionid=!", "http://host/x;jsessionid=!"},
		{"see http://a/?key=1 and b?key=2", "see http://a/?key=! and b?key=2", "see http://a/?key=! and b?key=2"},
	} {
		strict, inProse := WithoutURLSecrets(c.text), WithoutSecrets(c.text)
		if got := strings.ReplaceAll(strict+" "+inProse, hidden, "!"); got != c.strict+" "+c.inProse {
			t.Errorf("%s: got %s", c.text, got)
		}
	}
	for _, text := range []string{"ana@lab.example", "https://host:8080/R&D/study@2.txt", "http://[::1]:80/a@b"} {
		if got := WithoutURLSecrets(text); got != text {
			t.Errorf("%s became %s", text, got)
		}
	}
}
