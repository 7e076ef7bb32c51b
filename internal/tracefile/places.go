package tracefile

import (
	"reflect"

	"github.com/oztools/oztools/internal/finding"
)

// SiteAt returns a site that has only a place.
func SiteAt(p finding.Place) Site {
	return Site{Position: positionOf(&p), EndLine: p.EndLine, EndColumn: p.EndColumn, Source: p.Source}
}

// Place returns the place of a site.
func (s *Site) Place() finding.Place {
	return finding.Place{File: s.File, Line: s.Line, Column: s.Column, EndLine: s.EndLine, EndColumn: s.EndColumn, Source: s.Source}
}

func positionOf(p *finding.Place) Position { return Position{p.File, p.Line, p.Column} }

// eachPlace visits the places that a pointer leads to. A place's JSON leaves out
// its source line, so a state's are stored as sites.
func eachPlace(v reflect.Value, visit func(*finding.Place)) {
	switch v.Kind() {
	case reflect.Pointer:
		eachPlace(v.Elem(), visit)
	case reflect.Slice:
		for i := range v.Len() {
			eachPlace(v.Index(i), visit)
		}
	case reflect.Struct:
		if v.Type() == reflect.TypeFor[finding.Place]() && v.CanSet() {
			visit(v.Addr().Interface().(*finding.Place))
			return
		}
		for _, field := range v.Fields() {
			eachPlace(field, visit)
		}
	}
}
