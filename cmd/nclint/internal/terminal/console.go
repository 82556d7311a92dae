// Package terminal writes for people: streams that know whether they are a
// terminal, colour, tables, and a line of progress.
package terminal

import (
	"cmp"
	"fmt"
	"os"
	"sync"
	"time"

	"golang.org/x/term"

	"nclint/cmd/nclint/internal/printable"
)

const (
	quietTime    = 2 * time.Second
	redrawPeriod = 200 * time.Millisecond
	eraseLine    = "\r\x1b[K"
)

// A Console is the two output streams, and the progress line that they share.
// It is safe for concurrent use.
type Console struct {
	Out, Err *Stream

	mutex   sync.Mutex
	step    string
	started time.Time
	redraw  *time.Timer
	shown   bool
}

// A Stream is standard output or standard error.
type Stream struct {
	// IsTerminal is set if the stream takes escape sequences.
	IsTerminal bool
	Style      Style

	console *Console
	file    *os.File
	err     error
}

// NewConsole wraps the standard streams.
func NewConsole(stdout, stderr *os.File) *Console {
	c := new(Console)
	c.Out, c.Err = c.newStream(stdout), c.newStream(stderr)
	return c
}

func (c *Console) newStream(file *os.File) *Stream {
	isTerminal := term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" && enableEscapes(file)
	return &Stream{IsTerminal: isTerminal, Style: Style{isTerminal && os.Getenv("NO_COLOR") == ""}, console: c, file: file}
}

// Write erases the progress line first. Results end the progress for good.
func (s *Stream) Write(data []byte) (int, error) {
	c := s.console
	c.mutex.Lock()
	if s == c.Out {
		c.stop()
	}
	c.erase()
	// A write may block, and must not hold up an interrupt.
	c.mutex.Unlock()

	n, err := s.file.Write(data)

	c.mutex.Lock()
	defer c.mutex.Unlock()
	s.err = cmp.Or(s.err, err)
	return n, err
}

// Failure is the first error of any Write.
func (s *Stream) Failure() error {
	s.console.mutex.Lock()
	defer s.console.mutex.Unlock()
	return s.err
}

// IsOwnFile says whether the stream goes to a regular file, and the other stream does not. It is then no log.
func (s *Stream) IsOwnFile() bool {
	out, _ := s.console.Out.file.Stat() // Without an answer, a stream is the same as no other.
	errs, _ := s.console.Err.file.Stat()
	own, err := s.file.Stat()
	return err == nil && own.Mode().IsRegular() && !os.SameFile(out, errs)
}

// Size is the terminal's, or the customary one if it has none.
func (s *Stream) Size() (columns, rows int) {
	columns, rows, err := term.GetSize(int(s.file.Fd()))
	if err != nil || columns < 1 || rows < 1 {
		return 80, 24
	}
	return columns, rows
}

// Progress says what is being done. A terminal shows it once the work has
// taken two seconds, until there are results or EndProgress is called.
func (c *Console) Progress(step string) {
	if !c.Err.IsTerminal {
		return
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.step = step
	if c.redraw == nil {
		c.started, c.redraw = time.Now(), time.AfterFunc(quietTime, c.draw)
	}
}

// EndProgress takes the progress line away.
func (c *Console) EndProgress() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.stop()
	c.erase()
}

// EraseLine takes away a progress line that another process may have left.
func (c *Console) EraseLine() {
	if c.Err.IsTerminal {
		fmt.Fprint(c.Err, eraseLine)
	}
}

func (c *Console) draw() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.redraw == nil {
		return
	}
	columns, _ := c.Err.Size()
	line := fmt.Sprintf("[%ds] %s", int(time.Since(c.started).Seconds()), printable.Text(c.step))
	fmt.Fprint(c.Err.file, eraseLine, c.Err.Style.Faint(printable.Clip(line, columns-1)))
	c.shown = true
	c.redraw.Reset(redrawPeriod)
}

func (c *Console) stop() {
	if c.redraw != nil {
		c.redraw.Stop()
		c.redraw = nil
	}
}

func (c *Console) erase() {
	if c.shown {
		fmt.Fprint(c.Err.file, eraseLine)
		c.shown = false
	}
}
