package live

// queue is first in, first out. Its memory follows its length.
type queue[T any] struct {
	items []T
	start int
}

func (q *queue[T]) all() []T { return q.items[q.start:] }

func (q *queue[T]) isEmpty() bool { return q.start == len(q.items) }

func (q *queue[T]) first() *T { return &q.items[q.start] }

func (q *queue[T]) push(item T) {
	isHalfSpent := len(q.items) == cap(q.items) && 2*q.start >= len(q.items)
	if isHalfSpent && q.start > 0 {
		length := copy(q.items, q.all())
		clear(q.items[length:])
		q.items, q.start = q.items[:length], 0
	}
	q.items = append(q.items, item)
}

func (q *queue[T]) pop() T {
	const slack = 1024 // items that are not worth giving back
	item := *q.first()
	clear(q.items[q.start : q.start+1])
	q.start++
	if cap(q.items) > slack+8*len(q.all()) {
		q.items, q.start = append([]T(nil), q.all()...), 0
	}
	return item
}
