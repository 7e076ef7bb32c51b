package vm

// runQueue is a worker's own first-in, first-out queue. No other worker touches
// it, so waking a thread costs no atomic operation.
type runQueue struct {
	items          []*Thread // its length is a power of two
	popped, pushed int64
}

func (q *runQueue) len() int { return int(q.pushed - q.popped) }

func (q *runQueue) slot(n int64) **Thread { return &q.items[n&int64(len(q.items)-1)] }

func (q *runQueue) push(t *Thread) {
	if q.len() == len(q.items) {
		q.grow()
	}
	*q.slot(q.pushed) = t
	q.pushed++
}

func (q *runQueue) grow() {
	larger := runQueue{make([]*Thread, max(2*len(q.items), 16)), q.popped, q.pushed}
	for n := q.popped; n < q.pushed; n++ {
		*larger.slot(n) = *q.slot(n)
	}
	*q = larger
}

func (q *runQueue) front() *Thread { return *q.slot(q.popped) }

func (q *runQueue) pop() *Thread {
	q.popped++
	return *q.slot(q.popped - 1)
}

// promote moves thread number i, from 0, to the front.
func (q *runQueue) promote(i int) {
	front, chosen := q.slot(q.popped), q.slot(q.popped+int64(i))
	*front, *chosen = *chosen, *front
}

func (q *runQueue) pushFront(t *Thread) {
	if q.len() == len(q.items) {
		q.grow()
	}
	q.popped--
	*q.slot(q.popped) = t
}
