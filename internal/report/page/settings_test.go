package page

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"workbench/internal/record"
)

// fill gives every field a value, and returns the keys under which they are stored.
func fill(settings reflect.Value, prefix string) (keys []string) {
	for i := range settings.NumField() {
		field := settings.Field(i)
		key, _, _ := strings.Cut(settings.Type().Field(i).Tag.Get("json"), ",")
		switch field.Kind() {
		case reflect.Pointer:
			field.Set(reflect.New(field.Type().Elem()))
			keys = append(keys, fill(field.Elem(), prefix)...)
			continue
		case reflect.Struct:
			keys = append(keys, fill(field, key+".")...)
			continue
		case reflect.Slice:
			field.Set(reflect.ValueOf([]string{"x"}))
		case reflect.String:
			field.SetString("x")
		case reflect.Bool:
			field.SetBool(true)
		default:
			field.Set(reflect.ValueOf(1).Convert(field.Type()))
		}
		keys = append(keys, prefix+key)
	}
	return keys
}

func TestEveryStoredSettingIsListed(t *testing.T) {
	var all record.Settings
	stored := fill(reflect.ValueOf(&all).Elem(), "")
	var listed []string
	for _, s := range settingsOf(all) {
		listed = append(listed, s.Key)
	}
	slices.Sort(stored)
	if slices.Sort(listed); !slices.Equal(listed, stored) {
		t.Errorf("the page lists\n%q\nof\n%q", listed, stored)
	}
}
