package trials

import "sync"

const (
	blockWork = 2_000_000 // a worker reports back after about this much [Work]
	minBlocks = 16        // so that a short task is still shared among the workers
)

// queue hands blocks of trials to the workers, and takes their reports one at a time.
type queue struct {
	mu        sync.Mutex
	tasks     []*queuedTask
	turn      int // the index of the task that gives the next block
	workDone  float64
	workTotal float64
	progress  func(done float64) // or nil
}

// queuedTask has in Todo the trials that are not yet handed out.
type queuedTask struct {
	Task
	blockSize    int64
	workPerTrial float64
}

func newQueue(tasks []Task, progress func(done float64)) *queue {
	q := &queue{progress: progress}
	for _, task := range tasks {
		size := task.Todo.Size()
		if size <= 0 {
			continue
		}
		task.Todo = task.Todo.Union(nil) // a copy, with no empty span
		work := Work(task.Protocol.Config())
		blockSize := max(1, min(blockWork/work, size/minBlocks))
		q.tasks = append(q.tasks, &queuedTask{Task: task, blockSize: blockSize, workPerTrial: float64(work)})
		q.workTotal += float64(size) * float64(work)
	}
	return q
}

// bytesPerWorker returns the memory of the largest execution.
func (q *queue) bytesPerWorker() int64 {
	var largest int64
	for _, task := range q.tasks {
		largest = max(largest, Bytes(task.Protocol.Config()))
	}
	return largest
}

// next returns a task and a block of its trials, or nil if all are handed out.
func (q *queue) next() (*queuedTask, Span) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for range q.tasks {
		task := q.tasks[q.turn]
		q.turn = (q.turn + 1) % len(q.tasks)
		if len(task.Todo) > 0 {
			return task, task.takeBlock()
		}
	}
	return nil, Span{}
}

func (t *queuedTask) takeBlock() Span {
	first := t.Todo[0]
	if first.Size() <= t.blockSize {
		t.Todo = t.Todo[1:]
		return first
	}
	cut := first.Start() + t.blockSize
	t.Todo[0] = Span{cut, first.End()}
	return Span{first.Start(), cut}
}

// finish ends a block, and reports progress.
func (q *queue) finish(task *queuedTask, done Span, end EndBlock) error {
	q.mu.Lock()
	defer q.mu.Unlock()
	if end != nil {
		if err := end(done); err != nil {
			return err
		}
	}
	q.workDone += float64(done.Size()) * task.workPerTrial
	if q.progress != nil {
		q.progress(q.workDone / q.workTotal)
	}
	return nil
}
