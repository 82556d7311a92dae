// Package wording holds the phrases that messages in all layers share.
package wording

import (
	"fmt"
	"strconv"
	"strings"
)

// Join lists words as in "a, b or c".
func Join(words []string, conjunction string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	last := len(words) - 1
	return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
}

// List names about most items, and counts the rest. It never says "and 1 more".
func List(items []string, most int) string {
	if len(items) > most+1 {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
	}
	return Join(items, "and")
}

// Count gives a number and its noun, as in "1 flow" and "2 flows".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// LongestWord is the most bytes that a message quotes or a guess compares.
const LongestWord = 80

// Quote makes a user's text fit for a message: short, and on one line.
func Quote(text string) string {
	if len(text) > LongestWord {
		text = strings.ToValidUTF8(text[:LongestWord], "") + "…"
	}
	return strconv.Quote(text)
}

// QueueName names one queue of a server where a single word must do, as in sw1->arm/6.
func QueueName(server string, number int) string { return server + "/" + strconv.Itoa(number) }
