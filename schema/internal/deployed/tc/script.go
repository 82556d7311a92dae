// Package tc reads the queues and gates that a script of Linux's tc commands sets up.
package tc

import (
	"path"
	"slices"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/deployed"
	"nclint/schema/internal/deployed/shell"
	"nclint/schema/internal/source"
)

// A command is one call of tc that changes something.
type command struct {
	// object is qdisc, class or filter.
	object, verb string
	span         source.Span
	device       shell.Word
	// words follow the verb, and leave out the device.
	words       []shell.Word
	conditional bool
}

type script struct {
	commands []command
	// others are the calls of other programs.
	others []shell.Command
	// hidden names what may set up any device, in a way that is not read.
	hidden []source.Problem
}

const writeOut = "write the tc commands out in this script, with plain values"

// Read gives nil, and reports why, for a script that cannot be parsed.
func Read(file *source.File, report *source.Report) deployed.File {
	text, prompts := withoutPrompts(file)
	s := gather(shell.Read(file, file.Text, report))
	switch {
	case len(prompts) == 0 || report.Failed():
	case len(s.commands) == 0:
		s = gather(shell.Read(file, text, report))
	default:
		s.hide(prompts[0], "this tc command is taken for a comment, as others have no # before them", "start the script with #!/bin/sh if it is a comment, or else remove the #")
	}
	if report.Failed() {
		return nil
	}
	if len(s.commands) == 0 {
		for _, problem := range s.hidden {
			report.Add(problem.Span, problem.Message, problem.Help)
		}
	}
	return s
}

// withoutPrompts blanks the # of each line that a manual would print as root's command.
func withoutPrompts(file *source.File) (text string, prompts []source.Span) {
	if strings.HasPrefix(file.Text, "#!") {
		return file.Text, nil
	}
	blanked := []byte(file.Text)
	for number := range file.Lines() {
		line := file.Line(number + 1)
		rest, marked := strings.CutPrefix(line.Text(), "# ")
		if words := strings.Fields(strings.TrimPrefix(rest, "sudo ")); marked && len(words) > 2 && words[0] == "tc" && objectOf(words[1]) != "" && verbOf(words[2]) != "" {
			blanked[line.Start], prompts = ' ', append(prompts, line)
		}
	}
	return string(blanked), prompts
}

// abbreviated gives the first choice that starts with a word, as tc does.
func abbreviated(word string, choices ...string) string {
	for _, choice := range choices {
		if word != "" && strings.HasPrefix(choice, word) {
			return choice
		}
	}
	return ""
}

func objectOf(word string) string { return abbreviated(word, "qdisc", "class", "filter") }
func verbOf(word string) string {
	return abbreviated(word, "add", "change", "replace", "link", "delete")
}

func (s *script) hide(at source.Span, message, help string) {
	s.hidden = append(s.hidden, source.Problem{Span: at, Message: message, Help: help})
}

func gather(commands []shell.Command) *script {
	s := new(script)
	for _, c := range commands {
		c.Words = withoutWrappers(c.Words)
		first, rest := c.Words[0], c.Words[1:]
		switch name := path.Base(first.Text); {
		case name == "tc", first.Unknown && len(rest) > 1 && objectOf(rest[0].Text) != "":
			s.add(first.Span, rest, c.Conditional)
		// A file for tc -batch leaves out the program.
		case objectOf(name) == name && len(rest) > 0:
			s.add(first.Span, c.Words, c.Conditional)
		case slices.Contains([]string{"echo", "logger", "which", "type", "hash", "command", "modprobe", "grep", "[", "test", "apt", "apt-get"}, name):
		case first.Unknown, slices.Contains([]string{"source", ".", "eval", "sh", "bash", "alias"}, name), strings.HasSuffix(name, ".sh"), slices.ContainsFunc(rest, mentionsTC):
			s.hide(first.Span, wording.Quote(first.Text)+" may run tc commands or set variables that cannot be seen here", writeOut)
		default:
			s.others = append(s.others, c)
		}
	}
	return s
}

func mentionsTC(word shell.Word) bool {
	return path.Base(word.Text) == "tc" || strings.Contains(word.Text, "tc qdisc")
}

// withoutWrappers drops a prompt, and the programs that only run the next.
func withoutWrappers(words []shell.Word) []shell.Word {
	for len(words) > 1 {
		switch name := path.Base(words[0].Text); {
		case slices.Contains([]string{"$", "sudo", "doas", "exec", "env"}, name), name == "command" && !strings.HasPrefix(words[1].Text, "-"),
			words[0].Unknown && path.Base(words[1].Text) == "tc":
			words = words[1:]
			for len(words) > 1 && slices.Contains([]string{"-E", "-n", "-H", "--"}, words[0].Text) {
				words = words[1:]
			}
		default:
			return words
		}
	}
	return words
}

func (s *script) add(at source.Span, words []shell.Word, conditional bool) {
	for ; len(words) > 0 && strings.HasPrefix(words[0].Text, "-"); words = words[1:] {
		if option := strings.TrimLeft(words[0].Text, "-"); abbreviated(option, "batch", "netns") != "" {
			s.hide(words[0].Span, "what tc does with "+wording.Quote(words[0].Text)+" is not followed", writeOut)
			return
		}
	}
	if k := slices.IndexFunc(words[:min(len(words), 2)], func(word shell.Word) bool { return word.Unknown }); k >= 0 {
		s.hide(words[k].Span, "what tc does here cannot be known without running the script", writeOut)
		return
	}
	if len(words) < 2 || abbreviated(words[1].Text, "show", "list", "lst", "help", "get") != "" {
		return
	}
	c := command{object: objectOf(words[0].Text), verb: verbOf(words[1].Text), span: through(at, words[1].Span), conditional: conditional}
	k := slices.IndexFunc(words, func(word shell.Word) bool { return word.Text == "dev" })
	if c.object == "" || c.verb == "" || k < 2 || k+1 == len(words) {
		s.hide(c.span, "this tc command is not read: it does not add, replace, change or delete something of one dev", "check its spelling, or remove it")
		return
	}
	c.device, c.words = words[k+1], slices.Concat(words[2:k], words[k+2:])
	s.commands = append(s.commands, c)
}

// through is the text from one word to a later one of the same line.
func through(first, last source.Span) source.Span {
	if last.Start >= first.Start && first.Line() == last.EndLine() {
		first.End = last.End
	}
	return first
}

func (s *script) Devices() []string {
	var names []string
	seen := map[string]bool{}
	for _, c := range s.commands {
		if !seen[c.device.Text] {
			seen[c.device.Text], names = true, append(names, c.device.Text)
		}
	}
	return names
}

// DevicesAt finds several where a loop or a function runs one command for each.
func (s *script) DevicesAt(span source.Span) []string {
	overlaps := func(word shell.Word) bool { return word.Span.Start < span.End && span.Start < word.Span.End }
	using := script{commands: slices.DeleteFunc(slices.Clone(s.commands), func(c command) bool { return !slices.ContainsFunc(c.words, overlaps) })}
	return using.Devices()
}

func (s *script) Port(device string, report *source.Report) *deployed.Port {
	r := reader{Port: &deployed.Port{Priorities: priorities, Unmodelled: slices.Clone(s.hidden)}, report: report}
	named := slices.ContainsFunc(s.commands, func(c command) bool { return c.device.Text == device && !c.device.Unknown })
	if named {
		r.Device = device
	}
	for _, c := range s.commands {
		if c.device.Text == device {
			r.take(c)
		} else if c.device.Unknown && named {
			r.LeaveOut(c.device.Span, "name the interface here", "%s cannot be known without running the script, and may be %s", wording.Quote(c.device.Text), wording.Quote(device))
		}
	}
	r.finish()
	for _, c := range s.others {
		if slices.ContainsFunc(c.Words, func(word shell.Word) bool { return word.Text == device || strings.HasPrefix(word.Text, device+".") }) {
			r.takeOther(c.Words)
		}
	}
	return r.Port
}

// takeOther looks at a call of another program that names the device.
func (r *reader) takeOther(words []shell.Word) {
	const stated = "see that the spec states what it does, and then ignore this finding or move the command to another script"
	program := path.Base(words[0].Text)
	for k, word := range words {
		switch {
		case program == "ethtool" && slices.Contains([]string{"-s", "--change", "--set-mm", "--set-frame-preemption", "-A", "--pause", "--set-eee"}, word.Text):
			// To turn something off is to come closer to the model.
			if word.Text != "-s" && word.Text != "--change" && !slices.ContainsFunc(words, func(w shell.Word) bool { return w.Text == "on" || w.Unknown }) {
				continue
			}
			r.LeaveOut(word.Span, stated, "ethtool %s changes how the link sends, and is not read", word.Text)
		case program == "ethtool" && word.Text == "--set-plca-cfg":
			r.LeaveOut(word.Span, stated, "ethtool %s changes how the nodes of a bus take turns, and is not read", word.Text)
		case program == "ip" && strings.HasSuffix(word.Text, "gress-qos-map"):
			for _, pair := range words[k+1:] {
				if from, to, isPair := strings.Cut(pair.Text, ":"); pair.Unknown || isPair && from != to {
					r.LeaveOut(pair.Span, "tc goes by the priority within Linux; give the flows that one at this port, with priority_at", "this %s makes a frame's priority on the wire differ from that within Linux", word.Text)
					break
				}
			}
		case program == "dcb" && word.Text == "set":
			r.LeaveOut(word.Span, stated, "what dcb sets is not read")
		}
	}
}
