package ruleexample

import (
	"strings"

	"nclint/cmd/nclint/internal/terminal"
)

// Text is the example for a terminal.
func (e Example) Text(style terminal.Style) string {
	var text strings.Builder
	block := func(heading, body string, paint func(line string) string) {
		text.WriteString("\n" + style.Bold(heading) + "\n")
		for line := range strings.SplitSeq(strings.TrimSuffix(body, "\n"), "\n") {
			if line != "" {
				text.WriteString("    " + paint(line))
			}
			text.WriteString("\n")
		}
	}
	plain := func(line string) string { return line }
	block("Example:", e.Story, plain)
	for _, file := range e.Files {
		block(file.Name+":", string(file.Data), plain)
	}
	block("nclint check prints:", e.Output, plain)
	block("With this change to "+e.Correction.Name+", there is no finding:", e.Diff(), func(line string) string {
		switch line[0] {
		case '-':
			return style.Red(line)
		case '+':
			return style.Green(line)
		default:
			return line
		}
	})
	return text.String()
}
