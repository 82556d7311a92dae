package watch

import (
	"fmt"
	"io"
	"strings"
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

// WriteText redraws a terminal, and appends to anything else. What changed and
// the summary come last, where they stay in sight however long the rest is.
func (u *Update) WriteText(out *terminal.Stream) error {
	var text strings.Builder
	if out.IsTerminal {
		text.WriteString(clearScreen)
	} else {
		fmt.Fprintf(&text, "--- run %d ---\n", u.Run)
	}
	style := out.Style
	text.WriteString(findings.List(u.Report, style))
	text.WriteString(findings.FailureText(u.Report.Failures, style))
	listChanges(&text, style.Green("fixed:"), u.Fixed)
	listChanges(&text, style.Red("new:"), u.New)
	text.WriteString(findings.Summary(u.Report, style) + "\n")
	if out.IsTerminal {
		text.WriteString(style.Faint(fmt.Sprintf("Checked %s at %s. Watching; Ctrl-C stops.",
			wording.Count(len(u.Checked), "spec"), time.Now().Format(time.TimeOnly))) + "\n")
	}
	_, err := io.WriteString(out, text.String())
	return err
}

func listChanges(text *strings.Builder, label string, list []Change) {
	for k, change := range list {
		if rest := len(list) - k; k == mostChanges && rest > 1 {
			fmt.Fprintf(text, "%s and %d more\n", label, rest)
			return
		}
		fmt.Fprintf(text, "%s %s\n", label, printable.Text(fmt.Sprintf("%s: %s [%s]", change.Span.File, change.Message, change.Rule)))
	}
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
