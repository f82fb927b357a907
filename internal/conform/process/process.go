// Package process runs a program that answers lines with lines, and trusts it with
// nothing: each line and each wait has a limit, and whatever it starts ends with it.
//
// Start at [Start]. The files group_*.go end a program's descendants on each system.
package process

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"sync"
	"time"
)

// MaxLine is the size of the longest line that a program may print, with its newline.
const MaxLine = 1 << 20

// grace is how long a program gets to finish what it is doing, once its input or output has closed.
const grace = 250 * time.Millisecond

// The ways in which a program can fail to answer, other than by an [Exit].
var (
	ErrNoReply = errors.New("no line came in time")
	ErrTooLong = errors.New("a line is too long")
)

// Exit is the error of a program that ended, or closed its output, in place of answering.
type Exit struct {
	Status string // such as "exit status 2"; empty if it was still running
}

func (e *Exit) Error() string {
	if e.Status == "" {
		return "closed its output"
	}
	return "ended (" + e.Status + ")"
}

// Process is a running program. It is not safe for concurrent use.
type Process struct {
	ctx    context.Context
	cmd    *exec.Cmd
	group  group
	stdin  io.WriteCloser
	stdout *os.File
	lines  *bufio.Reader
	log    tail

	exited   chan struct{}
	killOnce sync.Once
	detach   func() bool // from ctx
}

// Start runs a command as it is given, with no shell. The process is killed when ctx ends.
// Call [Process.Stop] in any case.
func Start(ctx context.Context, command []string) (*Process, error) {
	p := &Process{ctx: ctx, cmd: exec.Command(command[0], command[1:]...), exited: make(chan struct{})}
	if err := p.start(); err != nil {
		return nil, fmt.Errorf("cannot start %q (%w): name a program, and then each argument as a word of its own",
			command[0], cause(err))
	}
	p.detach = context.AfterFunc(ctx, p.abort)
	go func() {
		_ = p.cmd.Wait() // the status is in ProcessState
		p.kill()         // or a descendant could keep the output open
		close(p.exited)
	}()
	return p, nil
}

func (p *Process) start() error {
	// Wait would close a pipe from StdoutPipe, with the last lines still in it.
	stdout, childEnd, err := os.Pipe()
	if err != nil {
		return err
	}
	defer childEnd.Close() //nolint:errcheck // the child has its own copy
	p.stdout = stdout
	p.lines = bufio.NewReader(stdout)
	p.cmd.Stdout = childEnd
	p.cmd.Stderr = &p.log
	p.cmd.WaitDelay = grace
	p.stdin, err = p.cmd.StdinPipe()
	if err == nil {
		err = running.start(p)
	}
	if err != nil {
		_ = stdout.Close()
	}
	return err
}

// cause strips the name of the program from an error, as the caller gives it.
func cause(err error) error {
	if execErr, ok := errors.AsType[*exec.Error](err); ok {
		err = execErr.Err
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// Exchange writes a line and reads one. After an error the process is of no more use.
func (p *Process) Exchange(line []byte, wait time.Duration) ([]byte, error) {
	watchdog := time.AfterFunc(wait, p.abort)
	// If the program has gone, what it printed last says more than the failure to write.
	_, _ = p.stdin.Write(append(line, '\n'))
	reply, err := p.readLine()
	inTime := watchdog.Stop()
	switch {
	case p.ctx.Err() != nil:
		return nil, p.ctx.Err()
	case !inTime:
		return nil, ErrNoReply
	case err == nil, errors.Is(err, ErrTooLong):
		return reply, err
	}
	select {
	case <-p.exited:
		return nil, &Exit{Status: p.cmd.ProcessState.String()}
	case <-time.After(2 * grace):
		return nil, &Exit{}
	}
}

func (p *Process) readLine() ([]byte, error) {
	var line []byte
	for {
		part, err := p.lines.ReadSlice('\n')
		line = append(line, part...)
		if len(line) > MaxLine {
			return line, ErrTooLong
		}
		if !errors.Is(err, bufio.ErrBufferFull) {
			return line, err
		}
	}
}

// Drain closes the input, and returns the first line that the program still prints, if any.
func (p *Process) Drain() []byte {
	watchdog := time.AfterFunc(grace, p.abort)
	defer watchdog.Stop()
	_ = p.stdin.Close()
	line, _ := p.readLine()
	return line
}

// Stop ends the program and all that it started. It returns the last lines of its standard error.
// It may be called again.
func (p *Process) Stop() []string {
	p.detach()
	p.abort()
	<-p.exited
	running.forget(p)
	return p.log.lines()
}

// abort also ends any read or write that is waiting for the program.
func (p *Process) abort() {
	p.kill()
	_ = p.stdin.Close()
	_ = p.stdout.Close()
}

// kill acts only once, as the number of a group that has ended may be given to another.
func (p *Process) kill() { p.killOnce.Do(p.group.kill) }
