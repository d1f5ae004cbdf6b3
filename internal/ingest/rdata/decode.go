package rdata

import "golang.org/x/text/encoding"

// flags is the word before each value: its type in the low byte, then these bits.
type flags uint32

const (
	hasAttributes flags = 1 << 9
	hasTag        flags = 1 << 10
)

func (f flags) kind() sexpType { return sexpType(f & 0xff) }

// decoder turns R's serialisation into values.
type decoder struct {
	stream
	references []*value // the symbols and environments so far, which later values name by position
	depth      int

	skipping         bool // values are read only to get past them
	keepEnvironments bool // every environment is kept, and not only those of assays

	native, legacy encoding.Encoding // the code pages that the file and the caller declare, if any
	guessedText    string            // the first string whose encoding had to be guessed
}

func (d *decoder) flags() flags { return flags(d.integer()) }

// descend counts one level of nesting, and reports whether to go on. A call of ascend must follow.
func (d *decoder) descend() bool {
	if d.depth++; d.depth > maxDepth {
		d.fail(errTooDeep)
	}
	return d.ok()
}

func (d *decoder) ascend() { d.depth-- }

func (d *decoder) read() *value { return d.readAfter(d.flags()) }

// readAfter reads the value that starts with these flags.
func (d *decoder) readAfter(f flags) *value {
	defer d.ascend()
	if !d.descend() {
		return nil
	}
	switch kind := f.kind(); kind {
	case typeNull, typeUnbound, typeMissingArgument,
		typeGlobalEnvironment, typeBaseEnvironment, typeEmptyEnvironment, typeBaseNamespace:
		return nil
	case typeReference:
		return d.readReference(f)
	case typeSymbol:
		return d.readSymbol()
	case typeEnvironment:
		return d.readEnvironment(d.keepEnvironments)
	case typePairlist:
		return d.readPairlist(f)
	case typeAltrep:
		return d.readAltrep()
	case typeLogical, typeInteger, typeDouble, typeComplex, typeRaw, typeCharacter, typeList, typeS4:
		v := d.readVector(kind)
		if f&hasAttributes != 0 {
			d.readAttributes(v)
		}
		return v
	default:
		d.whileSkipping(true, func() { d.skipCode(f) })
		return d.newValue(kind)
	}
}

// newValue returns an empty value, or nil if it would not be kept.
func (d *decoder) newValue(kind sexpType) *value {
	if d.skipping {
		return nil
	}
	d.charge(1, valueSize)
	return &value{kind: kind}
}

func (d *decoder) whileSkipping(skipping bool, read func()) {
	before := d.skipping
	d.skipping = skipping
	read()
	d.skipping = before
}

func (d *decoder) readAttributes(v *value) {
	if attributes := d.read(); v != nil && attributes.is(typePairlist) {
		v.attributes = attributes.bindings
	}
}

// remember makes a value that later ones may refer to.
func (d *decoder) remember(kind sexpType) *value {
	d.charge(1, valueSize+wordSize)
	v := &value{kind: kind}
	d.references = append(d.references, v)
	return v
}

// readReference finds an earlier value. Its position, from 1, is in the flags if it fits there.
func (d *decoder) readReference(f flags) *value {
	position := int(f >> 8)
	if position == 0 {
		position = d.count()
	}
	if position < 1 || position > len(d.references) {
		d.fail(damaged("a reference to nothing"))
		return nil
	}
	return d.references[position-1]
}

func (d *decoder) readSymbol() *value {
	symbol := d.remember(typeSymbol)
	d.whileSkipping(false, func() { symbol.name = d.readText() })
	return symbol
}

// readPairlist reads a chain of cells. Each holds attributes, a tag, a value and the
// rest of the chain, which is followed in a loop so that length does not count as depth.
func (d *decoder) readPairlist(f flags) *value {
	list := d.newValue(typePairlist)
	keep := func(b binding) {
		if list != nil {
			d.charge(2, bindingSize) // Appending may double the slice.
			list.bindings = append(list.bindings, b)
		}
	}
	for ; f.kind() == typePairlist && d.ok(); f = d.flags() {
		var cell binding
		if f&hasAttributes != 0 {
			d.whileSkipping(true, func() { d.read() })
		}
		if f&hasTag != 0 {
			if tag := d.read(); tag != nil {
				cell.name = tag.name
			}
		}
		cell.value = d.readNamed(cell.name)
		keep(cell)
	}
	if last := d.readAfter(f); last != nil {
		keep(binding{value: last})
	}
	return list
}
