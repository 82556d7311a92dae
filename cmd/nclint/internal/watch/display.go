package watch

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"nclint/cmd/nclint/internal/findings"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/terminal"
	"nclint/internal/wording"
)

const (
	clearScreen = "\x1b[H\x1b[2J"
	// mostChanges is how many new, and how many fixed, findings are named.
	mostChanges = 5
)

// A Display shows updates as text. It is safe for concurrent use.
type Display struct {
	Out *terminal.Stream

	mutex  sync.Mutex
	last   *Update
	status string
}

// Show redraws a terminal, and appends the whole update to anything else.
func (d *Display) Show(u *Update) error {
	if !d.Out.IsTerminal {
		_, err := fmt.Fprintf(d.Out, "--- run %d ---\n%s", u.Run, u.text(d.Out.Style))
		return err
	}
	d.mutex.Lock()
	d.last = u
	d.status = fmt.Sprintf("Checked %s at %s. Watching; Ctrl-C stops.", wording.Count(len(u.Checked), "spec"), time.Now().Format(time.TimeOnly))
	d.mutex.Unlock()
	d.Redraw()
	return d.Out.Failure()
}

// Redraw fits the last update to the terminal as it is now.
func (d *Display) Redraw() {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.last != nil {
		// The last row is for the cursor, and for the progress of the next run.
		columns, rows := d.Out.Size()
		fmt.Fprint(d.Out, clearScreen+screen{d.Out.Style, columns, rows - 1}.fit(d.last, d.status))
	}
}

// text is every finding in full, then what changed, and the summary.
func (u *Update) text(style terminal.Style) string {
	return findings.List(u.Report, style) + findings.FailureText(u.Report.Failures, style) +
		listChanges(style.Green("fixed:"), u.Fixed, mostChanges) + listChanges(style.Red("new:"), u.New, mostChanges) +
		findings.Summary(u.Report, style) + "\n"
}

// listChanges names the first few, and counts the rest.
func listChanges(label string, list []Change, most int) string {
	var text strings.Builder
	for k, change := range list {
		switch rest := len(list) - k; {
		case most == 0:
			return fmt.Sprintf("%s %s\n", label, wording.Count(rest, "finding"))
		case k == most && rest > 1:
			return text.String() + fmt.Sprintf("%s and %d more\n", label, rest)
		}
		fmt.Fprintf(&text, "%s %s\n", label, printable.Text(fmt.Sprintf("%s: %s [%s]", change.Span.File, change.Message, change.Rule)))
	}
	return text.String()
}

// WriteJSON writes one line: the document of check, and what the run changed.
func (u *Update) WriteJSON(out io.Writer) error {
	return printable.NewJSONEncoder(out).Encode(struct {
		findings.Document
		Run     int      `json:"run"`
		Checked []string `json:"checked"`
		New     int      `json:"new"`
		Fixed   int      `json:"fixed"`
	}{findings.NewDocument(u.Report), u.Run, append([]string{}, u.Checked...), len(u.New), len(u.Fixed)})
}
