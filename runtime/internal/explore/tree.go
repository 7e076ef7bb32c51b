package explore

import (
	"slices"
)

// maxDepth is the longest run, and maxWidth the most poised threads, that the exhaustive search takes on.
const (
	maxDepth = 1024
	maxWidth = 256
)

type stepSet [maxDepth / 64]uint64

func (s *stepSet) has(i int) bool { return s[i/64]>>(i%64)&1 != 0 }

// follow adds step i and what comes before it.
func (s *stepSet) follow(i int, before *stepSet) {
	for k := range s {
		s[k] |= before[k]
	}
	s[i/64] |= 1 << (i % 64)
}

// node is a state on the path of the current run.
type node struct {
	enabled []move
	wanted  []uint64 // threads to try from here
	asleep  []move   // moves whose futures have been covered
	move    move
	before  stepSet // the steps that must come before that move
}

// tree is a depth-first search by source sets and sleep sets (Abdulla and others, 2014).
// Of the runs that differ only in the order of moves that commute, it finishes one.
//
// It does not see every order that dataflow imposes, so it may try to reverse a
// race that cannot be. That costs runs, and loses none.
type tree struct {
	grain      grain
	path       []node
	depth      int
	fallback   steady
	done       bool
	incomplete bool
}

func (t *tree) choose(moves []move, current int) int {
	if t.depth == len(t.path) {
		if t.depth == maxDepth || len(moves) > maxWidth {
			t.incomplete = true
			return -1
		}
		if !t.extend(moves, current) {
			return -1
		}
	}
	i := indexOf(moves, t.path[t.depth].move.thread)
	if t.depth++; i < 0 {
		t.incomplete = true // the program does not repeat itself
	} else if t.depth == len(t.path) {
		t.findRaces()
	}
	return i
}

// extend reports false if every move is asleep.
func (t *tree) extend(moves []move, current int) bool {
	n := node{enabled: slices.Clone(moves)}
	if t.depth > 0 {
		parent := &t.path[t.depth-1]
		for _, m := range parent.asleep {
			if !t.grain.conflicts(m, parent.move) {
				n.asleep = append(n.asleep, m)
			}
		}
	}
	i := t.fallback.choose(moves, current)
	if indexOf(n.asleep, moves[i].thread) >= 0 {
		if i = slices.IndexFunc(moves, func(m move) bool { return indexOf(n.asleep, m.thread) < 0 }); i < 0 {
			return false
		}
	}
	n.move, n.wanted = moves[i], []uint64{moves[i].thread}
	t.path = append(t.path, n)
	return true
}

// findRaces orders the latest move after those that it depends on, and plans to reverse each race with one.
func (t *tree) findRaces() {
	j := len(t.path) - 1
	last := &t.path[j]
	last.before = stepSet{}
	var races []int
	for i := j - 1; i >= 0; i-- {
		earlier := &t.path[i]
		causes := earlier.move.thread == last.move.thread || i == last.move.since-1
		if !last.before.has(i) && (causes || t.grain.conflicts(earlier.move, last.move)) {
			if last.before.follow(i, &earlier.before); !causes {
				races = append(races, i)
			}
		}
	}
	for _, i := range races {
		t.reverse(i)
	}
	// The other moves may never be made after this one, and so never be seen to race with it.
	if last.move.reachesAll() {
		for _, m := range last.enabled {
			last.want(m.thread)
		}
	}
}

// reverse makes sure that some run from before step i does without it for as long as the latest move needs.
func (t *tree) reverse(i int) {
	n, j := &t.path[i], len(t.path)-1
	var independent stepSet
	var first uint64
	for k := i + 1; k <= j; k++ {
		later := &t.path[k]
		if k < j && later.before.has(i) {
			continue
		}
		starts := indexOf(n.enabled, later.move.thread) >= 0
		for w := range independent {
			starts = starts && independent[w]&later.before[w] == 0
		}
		independent[k/64] |= 1 << (k % 64)
		if starts && slices.Contains(n.wanted, later.move.thread) {
			return
		} else if starts && first == 0 {
			first = later.move.thread
		}
	}
	if first != 0 {
		n.want(first)
	}
}

func (n *node) want(thread uint64) {
	if !slices.Contains(n.wanted, thread) {
		n.wanted = append(n.wanted, thread)
	}
}

// backtrack prepares the next run.
func (t *tree) backtrack(exact bool) {
	t.depth, t.fallback, t.incomplete = 0, steady{}, t.incomplete || !exact
	for ; len(t.path) > 0 && !t.incomplete; t.path = t.path[:len(t.path)-1] {
		n := &t.path[len(t.path)-1]
		n.asleep = append(n.asleep, n.move)
		for _, thread := range n.wanted {
			if indexOf(n.asleep, thread) < 0 {
				n.move = n.enabled[indexOf(n.enabled, thread)]
				return
			}
		}
	}
	t.done = true
}
