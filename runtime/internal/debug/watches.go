package debug

import (
	"slices"
	"strconv"

	"github.com/oztools/oztools/runtime/internal/hazard"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// dataTarget is a variable, an entity, or one location of an entity.
type dataTarget struct {
	pin    *vm.Pin
	entity store.ID // 0 for a variable
	key    Word     // heap.None for any
	what   string
	armed  store.ID // the variable that has its ticket
	// upcoming is set instead for a variable that is yet to be defined. It is then watched like any other.
	upcoming *definition
	name     string
}

type watches struct {
	targets map[string]*dataTarget
	lastID  int
	points  []*breakpoint
	// attached says that a variable has been given a ticket, which the program alone would not do again.
	attached bool
}

func (w *watches) matching(matches func(id string, target *dataTarget) bool) (points []*breakpoint) {
	for _, point := range w.points {
		if point.Verified && matches(point.spec.Data, w.targets[point.spec.Data]) {
			points = append(points, point)
		}
	}
	return points
}

func (w *watches) touched(entity, key Word) []*breakpoint {
	return w.matching(func(_ string, target *dataTarget) bool {
		return target.entity == store.IDOf(entity) && (target.key == heap.None || target.key == key || key == hazard.Whole)
	})
}

func (w *watches) bound(watch int) []*breakpoint {
	return w.matching(func(id string, _ *dataTarget) bool { return id == strconv.Itoa(watch) })
}

func (w *watches) defined(at definition) []*breakpoint {
	return w.matching(func(_ string, target *dataTarget) bool { return target.upcoming != nil && *target.upcoming == at })
}

func (w *watches) traps() (traps []location) {
	for _, point := range w.points {
		if target := w.targets[point.spec.Data]; target != nil && target.upcoming != nil {
			traps = append(traps, target.upcoming.location)
		}
	}
	return traps
}

// confirms reports false for a variable that has only been bound to another, which it then watches.
func (w *watches) confirms(world *vm.World, where scope, point *breakpoint) bool {
	target := w.targets[point.spec.Data]
	if target == nil || target.entity != 0 {
		return target != nil
	}
	if target.upcoming != nil {
		target.upcoming = nil
		for _, v := range visible(where.frame) {
			if v.Text == target.name {
				target.pin.Unpin()
				target.pin = world.Machine.Pin(v.Value)
				target.pin.Passive = true
			}
		}
	}
	w.rearm(world)
	_, failed := store.Failure(store.Deref(target.pin.Word))
	return failed || !store.Deref(target.pin.Word).IsRef()
}

func (w *watches) rearm(world *vm.World) {
	for _, point := range w.points {
		target := w.targets[point.spec.Data]
		if target == nil || target.entity != 0 || !store.Deref(target.pin.Word).IsRef() {
			continue
		}
		v := world.Prepare(store.Deref(target.pin.Word), false)
		if id, _ := strconv.Atoi(point.spec.Data); store.VariableID(v) != target.armed && world.WatchVariable(v, id) {
			target.armed, w.attached = store.VariableID(v), true
		}
	}
}

// keepOnly lets go of the targets that no breakpoint uses, apart from the latest few, which one may be about to.
func (w *watches) keepOnly(points []*breakpoint) {
	const recent = 16
	w.points = points
	for id, target := range w.targets {
		number, _ := strconv.Atoi(id)
		if !slices.ContainsFunc(points, func(p *breakpoint) bool { return p.spec.Data == id }) && (points == nil || number <= w.lastID-recent) {
			target.pin.Unpin()
			delete(w.targets, id)
		}
	}
}

// DataTarget says whether a data breakpoint can watch a child, and for what.
func (e *Engine) DataTarget(which Child) (DataTarget, error) {
	return paused(e, func(world *vm.World) (DataTarget, error) {
		c, err := e.child(world, which)
		if err != nil {
			return DataTarget{}, err
		}
		target, watched, name := &dataTarget{key: heap.None}, c.value, c.label()
		switch {
		case c.upcoming != nil:
			watched, target.upcoming, target.name, target.what = heap.Unit, c.upcoming, c.name, name+" is bound"
		case c.holder != 0:
			watched, target.key, target.what = c.holder, c.key, name+" is written"
		case c.value.IsRef():
			target.what = name + " is bound"
		case (store.Cell | store.Array | store.Dictionary | store.Object).Has(c.value):
			target.what = name + " is written"
		case store.Lock.Has(c.value):
			target.what = name + " is taken"
		case store.Port.Has(c.value):
			target.what = name + " is sent to"
		default:
			return DataTarget{Description: name + " cannot change"}, nil
		}
		if !watched.IsRef() && c.upcoming == nil {
			target.entity = store.IDOf(watched)
		}
		w := &e.watches
		if w.lastID++; w.targets == nil {
			w.targets = map[string]*dataTarget{}
		}
		target.pin = e.pin(watched)
		w.targets[strconv.Itoa(w.lastID)] = target
		return DataTarget{strconv.Itoa(w.lastID), "when " + target.what}, nil
	})
}

// SetDataBreakpoints replaces the data breakpoints.
func (e *Engine) SetDataBreakpoints(set Breakpoints) ([]Breakpoint, error) {
	return paused(e, func(world *vm.World) ([]Breakpoint, error) {
		points := append([]*breakpoint{}, e.breakpoints.replace(e.watches.points, set.Specs, AtDataBreakpoint)...)
		for _, point := range points {
			if target := e.watches.targets[point.spec.Data]; target == nil {
				point.Verified, point.Message = false, "what this watched belongs to another run"
			} else if !point.invalid {
				point.Verified, point.what = true, target.what
			}
		}
		e.watches.keepOnly(points)
		e.watches.rearm(world)
		e.placeNewCode()
		e.placeBreakpoints()
		return describeAll(points), nil
	})
}
