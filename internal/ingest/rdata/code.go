package rdata

// skipCode steps over a value that is not data: a function, a call, byte code,
// a pointer or the name of a package. It must still be followed in full, since
// nothing gives its size and later values may refer to the symbols within it.
func (d *decoder) skipCode(f flags) {
	switch kind := f.kind(); kind {
	case typeClosure, typePromise, typeCall, typeDots:
		d.readPairlist(f&^0xff | flags(typePairlist)) // Each is laid out as the first cell of a pairlist.
		return
	case typeNamespace, typePackage, typePersistentName:
		d.integer() // This is always zero.
		readEach(d, d.count(), d.readText)
		d.remember(kind)
		return
	case typeText:
		d.readTextAfter(f)
		return
	case typeSpecial, typeBuiltin:
		d.skip(d.count())
	case typeExpression:
		readEach(d, d.length(), d.read)
	case typePointer:
		d.remember(kind)
		d.read() // This is the value that it protects,
		d.read() // and this is its tag.
	case typeWeakRef:
		d.remember(kind)
	case typeBytecode:
		d.integer() // This is the number of cells that its calls share.
		d.skipBytecode()
	default:
		d.fail(damaged("a value of unknown type %d", kind))
	}
	if f&hasAttributes != 0 {
		d.read()
	}
}

// skipBytecode steps over instructions and their constants, each of which follows its type.
func (d *decoder) skipBytecode() {
	defer d.ascend()
	if !d.descend() {
		return
	}
	d.read()
	for left := d.count(); left > 0 && d.ok(); left-- {
		if kind := d.flags().kind(); kind == typeBytecode {
			d.skipBytecode()
		} else {
			d.skipConstant(kind)
		}
	}
}

// skipConstant steps over a constant of byte code. Calls have their own layout there, which can share cells.
func (d *decoder) skipConstant(kind sexpType) {
	defer d.ascend()
	for d.descend(); d.ok(); kind = d.flags().kind() {
		switch kind {
		case typeSharedCellUse:
			d.integer() // This is the number of the cell.
			return
		case typeSharedCell:
			d.integer()
			continue // Its real type follows.
		case typeAttributedCall, typeAttributedPairlist:
			d.read()
		case typeCall, typePairlist:
		default:
			d.read()
			return
		}
		d.read() // The tag comes first, then the cell's value, then the rest of the chain.
		d.skipConstant(d.flags().kind())
	}
}
