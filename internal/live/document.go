package live

import (
	"encoding/json"
	"path/filepath"
	"reflect"
	"strings"

	"github.com/oztools/oztools/internal/finding"
)

// Document is a value as JSON, with what the JSON of its places leaves out.
// A handler may return one, to encode a reply once for many callers.
type Document struct {
	Value  json.RawMessage `json:"value,omitempty"`
	Places []placeDetail   `json:"places,omitempty"`
}

// placeDetail completes the place that it repeats.
type placeDetail struct {
	finding.Place
	Path     string `json:"path"`
	ToLine   int    `json:"endLine"`
	ToColumn int    `json:"endColumn"`
	Text     string `json:"source"`
}

// maxSourceLine keeps a generated program's one huge line from being sent for each of its threads.
const maxSourceLine = 4 << 10

// Encode prepares a value for another process, where each finding.Place in it will
// be whole, and name its file by an absolute path.
func Encode(value any) (*Document, error) {
	if d, ready := value.(*Document); ready && d != nil {
		return d, nil
	}
	text, err := json.Marshal(value)
	if err != nil {
		return nil, err
	}
	d, paths := &Document{Value: text}, map[string]string{}
	eachPlace(reflect.ValueOf(value), false, func(v reflect.Value) {
		p := v.Interface().(finding.Place)
		if p.File == "" {
			return
		}
		if paths[p.File] == "" {
			paths[p.File] = Absolute(p.File)
		}
		if len(p.Source) > maxSourceLine {
			p.Source = ""
		}
		d.Places = append(d.Places, placeDetail{p, paths[p.File], p.EndLine, p.EndColumn, p.Source})
	})
	return d, nil
}

// decode is the inverse of Encode. Details are matched by position and note, so
// the target may have fewer fields than the value had.
func (d *Document) decode(target any) error {
	if err := json.Unmarshal(d.Value, target); err != nil {
		return err
	}
	details := map[finding.Place][]placeDetail{}
	for _, detail := range d.Places {
		details[detail.Place] = append(details[detail.Place], detail)
	}
	eachPlace(reflect.ValueOf(target), true, func(v reflect.Value) {
		p := v.Interface().(finding.Place)
		p.EndLine, p.EndColumn, p.Source = 0, 0, ""
		alike := details[p]
		if len(alike) == 0 || !v.CanSet() {
			return
		}
		if len(alike) > 1 {
			details[p] = alike[1:]
		}
		p.File, p.EndLine, p.EndColumn, p.Source = alike[0].Path, alike[0].ToLine, alike[0].ToColumn, alike[0].Text
		v.Set(reflect.ValueOf(p))
	})
	return nil
}

// eachPlace visits the places that JSON would write. It leaves v untouched unless update is set.
func eachPlace(v reflect.Value, update bool, visit func(reflect.Value)) {
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		eachPlace(v.Elem(), update, visit)
	case reflect.Slice, reflect.Array:
		for i := 0; i < v.Len() && v.Type().Elem().Kind() != reflect.Uint8; i++ {
			eachPlace(v.Index(i), update, visit)
		}
	case reflect.Map:
		for key, item := range v.Seq2() {
			copied := reflect.New(item.Type()).Elem()
			copied.Set(item)
			if eachPlace(copied, update, visit); update {
				v.SetMapIndex(key, copied)
			}
		}
	case reflect.Struct:
		if v.Type() == reflect.TypeFor[finding.Place]() {
			visit(v)
			return
		}
		for field, value := range v.Fields() {
			if (field.IsExported() || field.Anonymous && value.Kind() == reflect.Struct && field.Type != reflect.TypeFor[finding.Place]()) && field.Tag.Get("json") != "-" {
				eachPlace(value, update, visit)
			}
		}
	}
}

// Absolute returns a path that means the same in any directory. A name such as <input> is no path, and stays.
func Absolute(path string) string {
	if path == "" || strings.HasPrefix(path, "<") && strings.HasSuffix(path, ">") {
		return path
	}
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}
