package wording

import "strings"

// logCommands start a command of a CI runner anywhere in a line of its log:
// those of GitHub, Azure and TeamCity, each less its opening bracket.
var logCommands = []string{"##", "##vso", "##teamcity"}

// EscapeLogCommands writes something else for the bracket that opens a CI runner's command.
func EscapeLogCommands(text, bracket string) string {
	if !strings.Contains(text, "##") {
		return text
	}
	for _, command := range logCommands {
		text = strings.ReplaceAll(text, command+"[", command+bracket)
	}
	return text
}

// LeadsLogCommand says whether GitHub's runner would obey a line that starts with some text.
func LeadsLogCommand(text string) bool { return strings.HasPrefix(strings.TrimSpace(text), "::") }

// HasLogCommand says whether a CI runner would obey any of a line.
func HasLogCommand(line string) bool {
	return LeadsLogCommand(line) || EscapeLogCommands(line, "") != line
}
