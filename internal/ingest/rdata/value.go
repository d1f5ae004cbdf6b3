package rdata

import (
	"math"
	"slices"
)

// sexpType is the code that R writes before each value.
type sexpType uint8

// The types of R's values, as "R Internals" numbers them.
const (
	typeSymbol      sexpType = 1
	typePairlist    sexpType = 2
	typeClosure     sexpType = 3
	typeEnvironment sexpType = 4
	typePromise     sexpType = 5
	typeCall        sexpType = 6
	typeSpecial     sexpType = 7
	typeBuiltin     sexpType = 8
	typeText        sexpType = 9 // one element of a character vector
	typeLogical     sexpType = 10
	typeInteger     sexpType = 13
	typeDouble      sexpType = 14
	typeComplex     sexpType = 15
	typeCharacter   sexpType = 16
	typeDots        sexpType = 17
	typeList        sexpType = 19
	typeExpression  sexpType = 20
	typeBytecode    sexpType = 21
	typePointer     sexpType = 22
	typeWeakRef     sexpType = 23
	typeRaw         sexpType = 24
	typeS4          sexpType = 25
)

// The codes that exist only in files.
const (
	typeAltrep             sexpType = 238
	typeAttributedPairlist sexpType = 239
	typeAttributedCall     sexpType = 240
	typeBaseEnvironment    sexpType = 241
	typeEmptyEnvironment   sexpType = 242
	typeSharedCellUse      sexpType = 243
	typeSharedCell         sexpType = 244
	typePersistentName     sexpType = 247
	typePackage            sexpType = 248
	typeNamespace          sexpType = 249
	typeBaseNamespace      sexpType = 250
	typeMissingArgument    sexpType = 251
	typeUnbound            sexpType = 252
	typeGlobalEnvironment  sexpType = 253
	typeNull               sexpType = 254
	typeReference          sexpType = 255
)

// R's missing values. That of a double is a NaN.
const (
	naInteger = math.MinInt32
	naText    = "\x00" // R writes a length of −1, and no string of its own holds a zero byte
)

// value is one R value. A nil value is R's NULL, and every method accepts it.
type value struct {
	kind       sexpType
	attributes []binding // which are also the slots of an S4 object

	integers []int32   // of a logical or integer vector
	doubles  []float64 // of a double vector
	texts    []string  // of a character vector, in UTF-8
	items    []*value  // of a list
	bindings []binding // of a pairlist or an environment
	name     string    // of a symbol, or of the class of an ALTREP vector that is not understood
	deferred *deferred // stands for the elements of a compact vector until they are needed

	skipped bool // it is an environment whose contents were stepped over
}

// binding is a value with a name, which may be empty.
type binding struct {
	name  string
	value *value
}

func lookUp(bindings []binding, name string) *value {
	for _, b := range bindings {
		if b.name == name {
			return b.value
		}
	}
	return nil
}

func (v *value) is(kinds ...sexpType) bool { return v != nil && slices.Contains(kinds, v.kind) }

// isAtomic reports whether the value is a vector that a table's cells can hold.
func (v *value) isAtomic() bool { return v.is(typeLogical, typeInteger, typeDouble, typeCharacter) }

func (v *value) length() int {
	switch {
	case v == nil:
		return 0
	case v.deferred != nil:
		return v.deferred.length
	}
	return len(v.integers) + len(v.doubles) + len(v.texts) + len(v.items)
}

// attribute returns an attribute or an S4 slot.
func (v *value) attribute(name string) *value {
	const nullSlot = "\x01NULL\x01" // the symbol that stands for NULL in a slot
	if v == nil {
		return nil
	}
	found := lookUp(v.attributes, name)
	if found.is(typeSymbol) && found.name == nullSlot {
		return nil
	}
	return found
}

// words returns an attribute that is a plain character vector, such as a class.
func (v *value) words(attribute string) []string {
	if found := v.attribute(attribute); found != nil {
		return found.texts
	}
	return nil
}

// class returns the most specific class that the value declares, if any.
func (v *value) class() string {
	if classes := v.words("class"); len(classes) > 0 {
		return classes[0]
	}
	return ""
}

func (v *value) inherits(classes ...string) bool {
	return slices.ContainsFunc(v.words("class"), func(class string) bool { return slices.Contains(classes, class) })
}

// item returns a list's element by position, or NULL if there is none.
func (v *value) item(i int) *value {
	if v == nil || i >= len(v.items) {
		return nil
	}
	return v.items[i]
}

// member returns an element of a list or a variable of an environment by name, as $ does.
func (v *value) member(name string) *value {
	if v.is(typeEnvironment) {
		return lookUp(v.bindings, name)
	}
	if at := slices.Index(v.words("names"), name); at >= 0 {
		return v.item(at)
	}
	return nil
}

// number returns an element of a numeric vector, or NaN if it is missing or there is none.
func (v *value) number(i int) float64 {
	switch {
	case !v.is(typeLogical, typeInteger, typeDouble) || i >= v.length():
		return math.NaN()
	case v.deferred != nil:
		return v.deferred.start + float64(i)*v.deferred.step
	case v.kind == typeDouble:
		return v.doubles[i]
	case v.integers[i] == naInteger:
		return math.NaN()
	}
	return float64(v.integers[i])
}

// index returns an element as a count or a position, or −1 if it cannot be one.
func (v *value) index(i int) int {
	if x := v.number(i); x >= 0 && x <= math.MaxInt32 && x == math.Trunc(x) {
		return int(x)
	}
	return -1
}
