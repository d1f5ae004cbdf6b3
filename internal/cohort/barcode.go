package cohort

import (
	"regexp"
	"strings"
	"sync"
)

// barcode matches the ids of TCGA and TARGET, also as R rewrites them: the patient's three parts, then
// perhaps the sample's type and vial, and the parts that name a portion, a plate and a centre.
var barcode = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(TCGA-[A-Z\d]{2}-[A-Z\d]{4}|TARGET-\d\d-[A-Z\d]{6})(-\d\d[A-Z]?(-[A-Z\d]+)*)?$`)
})

// Barcode returns an id's usual spelling and the part that names its patient, if it is a TCGA or TARGET barcode.
func Barcode(id string) (whole, patient string, ok bool) {
	if len(id) < len("TCGA-00-0000") || id[0] != 'T' && id[0] != 't' {
		return "", "", false
	}
	whole = strings.ToUpper(strings.ReplaceAll(strings.ReplaceAll(id, ".", "-"), "_", "-"))
	parts := barcode().FindStringSubmatch(whole)
	if parts == nil {
		return "", "", false
	}
	return whole, parts[1], true
}
