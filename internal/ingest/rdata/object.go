package rdata

import (
	"slices"
	"strings"
	"unsafe"
)

// object is a variable of a workspace, the value of an .rds file, or an element of a list among those.
type object struct {
	path, parent string // such as "train/x" and "train"; the value of an .rds file has no path
	value        *value
	container    *container // set if it is one
}

// add records a value or, for a plain list, what it holds. Lists with a class,
// such as fitted models, are full of matrices that nobody means to analyse.
func (f *File) add(parent, path string, v *value) error {
	plain := v.is(typeList) && !v.isFrame() && (v.class() == "" || v.inherits("list"))
	if plain || v.inherits("SimpleList") {
		return f.addAll(path, members(v))
	}
	f.objects = append(f.objects, &object{path: path, parent: parent, value: v, container: containerOf(v)})
	return nil
}

func (f *File) addAll(parent string, list []binding) error {
	for _, element := range list {
		path := strings.TrimPrefix(parent+"/"+element.name, "/")
		if err := f.budget.charge(1, int64(unsafe.Sizeof(object{}))+int64(len(path))); err != nil {
			return err
		}
		if err := f.add(parent, path, element.value); err != nil {
			return err
		}
	}
	return nil
}

// name returns the last element of the path.
func (o *object) name() string { return strings.TrimPrefix(o.path, o.parent+"/") }

// named returns the objects at or below a path, in which R's $ may stand for /, or failing that those of that name.
func (f *File) named(path string) []*object {
	slashed := strings.ReplaceAll(path, "$", "/")
	found := where(f.objects, func(o *object) bool {
		return o.path == path || strings.HasPrefix(o.path+"/", slashed+"/")
	})
	if len(found) == 0 {
		found = where(f.objects, func(o *object) bool { return o.name() == path })
	}
	return found
}

// Has reports whether the file holds an object or a list of this name.
func (f *File) Has(name string) bool { return len(f.named(name)) > 0 }

// shape returns the numbers of rows and columns of a data frame, a matrix or a vector.
func (o *object) shape() (rows, columns int) {
	switch v := o.value; {
	case v.isFrame():
		list, _, rows := v.frameParts()
		return rows, list.length()
	case v.isMatrix():
		return max(v.dimensions().index(0), 0), max(v.dimensions().index(1), 0)
	case v.isAtomic() && v.dimensions().length() < 2:
		return v.length(), 1
	}
	return 0, 0
}

func (o *object) isTable() bool {
	return o.container == nil && (o.value.isFrame() || o.value.isMatrix())
}

// numbers counts the numeric cells of a data frame or a matrix.
func (o *object) numbers() float64 {
	rows, columns := o.shape()
	switch v := o.value; {
	case v.isFrame():
		list, _, _ := v.frameParts()
		count := 0.0
		for i := range columns {
			if column := list.item(i); column.isNumeric() {
				count += float64(column.length())
			}
		}
		return count
	case v.isMatrix() && !v.inherits("Surv") && !v.is(typeLogical, typeCharacter, typeList):
		return float64(rows) * float64(columns)
	}
	return 0
}

// describe names the class of a value, as R's class would.
func describe(v *value) string {
	switch {
	case v == nil:
		return "NULL"
	case v.class() != "":
		return v.class()
	case v.isMatrix():
		return "matrix"
	case v.dimensions().length() > 2:
		return "array"
	case v.isAtomic():
		return "vector"
	case v.is(typeList):
		return "list"
	case v.is(typeEnvironment):
		return "environment"
	case v.is(typeClosure, typeBuiltin, typeSpecial):
		return "function"
	}
	return "other value"
}

func where(objects []*object, wanted func(*object) bool) []*object {
	return slices.DeleteFunc(slices.Clone(objects), func(o *object) bool { return !wanted(o) })
}

func paths(objects []*object) []string {
	var names []string
	for _, o := range objects {
		names = append(names, o.path)
	}
	return names
}
