package yamldoc

import (
	"strings"

	"go.yaml.in/yaml/v3"
)

const whitespace = " \t\n"

// skipProperties passes the anchor and the tag that start a node.
func skipProperties(text string, at int, from *yaml.Node) int {
	if from.Kind == yaml.ScalarNode || from.Anchor != "" || from.Style&yaml.TaggedStyle != 0 {
		for at < len(text) && (text[at] == '&' || text[at] == '!') {
			for at < len(text) && strings.IndexByte(whitespace, text[at]) < 0 {
				at++
			}
			at = skipBlanks(text, at, "")
		}
	}
	return at
}

// skipBlanks passes whitespace, comments and the given marks.
func skipBlanks(text string, at int, marks string) int {
	for at < len(text) {
		switch c := text[at]; {
		case c == '#':
			comment, _, _ := strings.Cut(text[at:], "\n")
			at += len(comment)
		case strings.IndexByte(whitespace, c) >= 0 || strings.IndexByte(marks, c) >= 0:
			at++
		default:
			return at
		}
	}
	return at
}

func endOfQuoted(text string, start int) int {
	for at := start + 1; at < len(text); at++ {
		switch quote := text[start]; {
		case quote == '"' && text[at] == '\\', quote == '\'' && strings.HasPrefix(text[at:], "''"):
			at++
		case text[at] == quote:
			return at + 1
		}
	}
	return len(text)
}

// endOfWords follows a value through text that differs from it in whitespace.
func endOfWords(text string, at int, value string) int {
	for word := range strings.FieldsSeq(value) {
		at += max(strings.Index(text[at:], word), 0)
		at = min(at+len(word), len(text))
	}
	return at
}

// nameAt is the name of an anchor or alias. A last colon makes it a key, as in YAML 1.1.
func nameAt(text string, start int) string {
	end := start
	for !endsWord(text, end) {
		end++
	}
	return strings.TrimSuffix(text[start:end], ":")
}

// isBlank and endsWord hold at the end of the text too.
func isBlank(text string, at int) bool {
	return at >= len(text) || strings.IndexByte(whitespace, text[at]) >= 0
}

func endsWord(text string, at int) bool {
	return isBlank(text, at) || strings.IndexByte(",[]{}", text[at]) >= 0
}

// indexFrom finds a byte, or else the end of the text.
func indexFrom(text string, at int, c byte) int {
	if i := strings.IndexByte(text[min(at, len(text)):], c); i >= 0 {
		return at + i
	}
	return len(text)
}
