package rdata

import "errors"

// errSkippedTooMuch says that some assays lie in an environment that was first
// met elsewhere, such as in a function, and stepped over.
var errSkippedTooMuch = errors.New("an environment that was stepped over is needed")

// readNamed reads the value of an attribute or a variable. Environments are
// stepped over, except in the slots where Bioconductor keeps assays.
func (d *decoder) readNamed(name string) *value {
	f := d.flags()
	if d.skipping || (name != "assayData" && name != ".xData") {
		return d.readAfter(f)
	}
	if f.kind() == typeEnvironment {
		return d.readEnvironment(true)
	}
	v := d.readAfter(f)
	if v != nil && v.skipped {
		d.fail(errSkippedTooMuch)
	}
	return v
}

// readEnvironment reads the variables of an environment, which are in a pairlist or a hash table of pairlists.
func (d *decoder) readEnvironment(keep bool) *value {
	d.integer() // This says whether it is locked.
	environment := d.remember(typeEnvironment)
	environment.skipped = !keep
	d.whileSkipping(true, func() { d.read() }) // This is the enclosing environment.
	d.whileSkipping(!keep, func() {
		chains := []*value{d.read()}
		if table := d.read(); table != nil {
			chains = append(chains, table.items...)
		}
		for _, chain := range chains {
			if chain.is(typePairlist) {
				d.charge(2*len(chain.bindings), bindingSize)
				environment.bindings = append(environment.bindings, chain.bindings...)
			}
		}
		d.readAttributes(environment)
	})
	return environment
}
