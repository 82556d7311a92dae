package terminal

import (
	"context"
	"regexp"
	"strings"
	"sync"
	"time"

	"nclint/cmd/nclint/internal/printable"
)

// resizePeriod is how often the size is asked for, since not every system signals a change.
const resizePeriod = 200 * time.Millisecond

// Rows is how many rows of a terminal some lines take, once it has wrapped
// them. They are printable but for their Style, and each ends in a newline.
func Rows(text string, columns int) (rows int) {
	for line := range strings.Lines(colours().ReplaceAllString(text, "")) {
		rows++
		// A wide character that does not fit moves to the next row whole.
		for line = strings.TrimSuffix(line, "\n"); printable.Width(line) > columns; rows++ {
			line = line[max(len(printable.Clip(line, columns)), 1):]
		}
	}
	return rows
}

var colours = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile("\x1b\\[[0-9;]*m") })

// OnResize calls resized after each change of Size, until ctx is done.
func (s *Stream) OnResize(ctx context.Context, resized func()) {
	ticker := time.NewTicker(resizePeriod)
	defer ticker.Stop()
	for columns, rows := s.Size(); ; {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			if c, r := s.Size(); c != columns || r != rows {
				columns, rows = c, r
				resized()
			}
		}
	}
}
