package store_test

import (
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

func TestDictionaryAgreesWithAMap(t *testing.T) {
	keys := rapid.IntRange(-20, 20)
	rapid.Check(t, func(t *rapid.T) {
		s := newStore(t)
		d, model := s.NewDictionary(), map[int]Word{}
		exchange := func(t *rapid.T, add bool) {
			key, value := keys.Draw(t, "key"), heap.Int(rapid.IntRange(0, 999).Draw(t, "value"))
			want, present := model[key]
			if got, found := s.DictionaryExchange(d, heap.Int(key), value, add); found != present || found && got != want {
				t.Fatalf("exchange gave %d, %v; want %d, %v", got.Int(), found, want.Int(), present)
			}
			if add || present {
				model[key] = value
			}
		}
		t.Repeat(map[string]func(*rapid.T){
			"put several": func(t *rapid.T) {
				for range 4 {
					exchange(t, true)
				}
			},
			"replace": func(t *rapid.T) { exchange(t, false) },
			"remove": func(t *rapid.T) {
				key := keys.Draw(t, "key")
				s.DictionaryRemove(d, heap.Int(key))
				delete(model, key)
			},
			"clear if large": func(*rapid.T) {
				if len(model) > 25 {
					s.DictionaryClear(d)
					clear(model)
				}
			},
			"": func(t *rapid.T) {
				var want []store.Entry
				for _, key := range slices.Sorted(maps.Keys(model)) {
					want = append(want, store.Entry{Feature: heap.Int(key), Value: model[key]})
					if got, found := s.DictionaryGet(d, heap.Int(key)); !found || got != model[key] {
						t.Fatalf("the key %d is lost", key)
					}
				}
				if got := s.DictionaryEntries(d); !slices.Equal(got, want) || s.DictionarySize(d) != len(want) {
					t.Fatalf("%d entries %v, want %v", s.DictionarySize(d), got, want)
				}
			},
		})
	})
}

// Filling a real one takes gigabytes, so this one is only told that it has so many keys.
func TestAFullDictionaryAsksForTheEnd(t *testing.T) {
	const countField = 1
	s := newStore(t)
	d := s.NewDictionary()
	d.Init(countField, heap.Int(store.MaxKeys))
	s.DictionaryPut(d, heap.Int(1), heap.True)
	if value, _ := s.DictionaryGet(d, heap.Int(1)); value != heap.True || !s.DictionaryFull.Load() || !s.Due {
		t.Errorf("the value is %v, full is %v, and due is %v", value, s.DictionaryFull.Load(), s.Due)
	}
}
