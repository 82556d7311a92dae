// Package shell lists the commands that a script would run, without running
// any. It follows variables, functions and loops over plain words, and marks
// whatever only a run could tell.
package shell

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"

	"mvdan.cc/sh/v3/syntax"

	"nclint/schema/internal/source"
)

// The limits on a script.
const (
	maxBytes = 4 << 20
	maxDepth = 200
	// maxWork counts statements and the bytes of words, each time that they are met.
	maxWork = 16 << 20
)

// A Command is a program and its arguments.
type Command struct {
	Words []Word
	// Conditional says that only a run can tell whether it is reached, or how often.
	Conditional bool
}

// A Word is one argument, after expansion.
type Word struct {
	// Text is the word as it is written, without quotes, if it is Unknown.
	Text    string
	Span    source.Span
	Unknown bool
}

// Read takes text, which is the file's but for characters that were made
// blanks. It reports a script that cannot be parsed, or followed to its end.
func Read(file *source.File, text string, report *source.Report) []Command {
	if len(text) > maxBytes {
		report.Add(file.Line(1), fmt.Sprintf("the script is larger than the limit of %d MiB", maxBytes>>20), "keep the tc commands in a script of their own")
		return nil
	}
	parsed, err := syntax.NewParser().Parse(shallowReader{strings.NewReader(text)}, "")
	if err != nil {
		at, message := file.Line(1), err.Error()
		if mistake, ok := errors.AsType[syntax.ParseError](err); ok {
			at, message = file.Character(int(mistake.Pos.Offset())), mistake.Text
		}
		report.Add(at, "invalid shell script: "+message, "a config is a script of tc commands, or a YANG instance in XML or JSON; check the quotes and brackets here")
		return nil
	}
	w := walker{file: file, report: report, variables: variables{}, functions: map[string]function{}}
	w.statements(parsed.Stmts)
	return w.commands
}

// A shallowReader stops the parser, which recurses without limit, before it runs out of stack.
type shallowReader struct{ io.Reader }

func (r shallowReader) Read(buffer []byte) (int, error) {
	const mostFrames = 5000
	if runtime.Callers(mostFrames, make([]uintptr, 1)) > 0 {
		return 0, errors.New("it is nested too deeply")
	}
	return r.Reader.Read(buffer)
}
