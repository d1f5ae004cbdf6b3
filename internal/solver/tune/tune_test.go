package tune

import (
	"strings"
	"testing"
)

func TestEveryListedMethodIsFoundAndDescribed(t *testing.T) {
	for _, name := range append(Names(), "cv2", "cv37") {
		method, err := Find(name)
		if err != nil || method.Name != name || !strings.HasSuffix(method.Description, ".") {
			t.Errorf("Find(%q) = %+v, %v", name, method, err)
		}
	}
}

func TestUnknownNamesAreRefused(t *testing.T) {
	for _, name := range []string{"", "PAV", "cv", "cv1", "cv05", "cv+5", "cv-2", "5"} {
		if _, err := Find(name); err == nil || !strings.Contains(err.Error(), "pav, pav-ridge, cv5") {
			t.Errorf("Find(%q) gives the error %v", name, err)
		}
	}
}
