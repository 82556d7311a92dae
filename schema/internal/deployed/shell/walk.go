package shell

import (
	"maps"
	"slices"
	"strconv"

	"mvdan.cc/sh/v3/syntax"

	"nclint/schema/internal/source"
)

type function struct {
	body        *syntax.Stmt
	conditional bool
}

// A reach is whether the statements that come next are run.
type reach int

const (
	always reach = iota
	maybe
	never
)

type walker struct {
	file     *source.File
	report   *source.Report
	commands []Command

	variables variables
	functions map[string]function
	// shadowed holds what the local variables of the running function hide.
	shadowed map[string]*string

	// conditions counts the branches that the walk is in.
	conditions int
	// These say what exit, return, break and continue have left of the script,
	// the function, the loop and its round.
	script, function, loop, round reach
	depth, work                   int
}

func (w *walker) reach() reach {
	return max(w.script, w.function, w.loop, w.round, reach(min(w.conditions, 1)))
}

func (w *walker) span(node syntax.Node) source.Span {
	return w.file.Span(int(node.Pos().Offset()), int(node.End().Offset()))
}

func (w *walker) statements(list []*syntax.Stmt) {
	for _, statement := range list {
		w.statement(statement)
	}
}

func (w *walker) statement(statement *syntax.Stmt) {
	const cost = 32
	if w.reach() == never || w.report.Failed() {
		return
	}
	if w.work += cost; w.work > maxWork || w.depth > maxDepth {
		w.report.Add(w.file.Character(int(statement.Pos().Offset())), "the script repeats or nests too much to be followed", "write the tc commands out in a script of their own")
		return
	}
	w.depth++
	defer func() { w.depth-- }()
	for _, redirect := range statement.Redirs {
		w.inside(redirect.Word)
	}
	if statement.Background {
		w.apart(func() { w.branch(func() { w.command(statement.Cmd) }) })
	} else {
		w.command(statement.Cmd)
	}
}

func (w *walker) command(command syntax.Command) {
	switch c := command.(type) {
	case nil, *syntax.TestClause:
	case *syntax.CallExpr:
		w.call(c)
	case *syntax.DeclClause:
		w.declare(c)
	case *syntax.Block:
		w.statements(c.Stmts)
	case *syntax.Subshell:
		w.apart(func() { w.statements(c.Stmts) })
	case *syntax.FuncDecl:
		if c.Name != nil {
			w.functions[c.Name.Value] = function{c.Body, w.reach() != always}
		}
	case *syntax.BinaryCmd:
		w.binary(c)
	case *syntax.IfClause:
		w.statements(c.Cond)
		w.branch(func() { w.statements(c.Then) })
		if c.Else != nil {
			w.branch(func() { w.statement(&syntax.Stmt{Position: c.Else.Position, Cmd: c.Else}) })
		}
	case *syntax.CaseClause:
		for _, item := range c.Items {
			w.branch(func() { w.statements(item.Stmts) })
		}
	case *syntax.ForClause:
		w.forLoop(c)
	case *syntax.WhileClause:
		w.repeat(slices.Concat(c.Cond, c.Do))
	case *syntax.TimeClause:
		if c.Stmt != nil {
			w.statement(c.Stmt)
		}
	case *syntax.CoprocClause:
		w.branch(func() { w.statement(c.Stmt) })
	default:
		w.forgetNamesIn(command)
	}
}

func (w *walker) binary(c *syntax.BinaryCmd) {
	switch {
	case c.Op == syntax.Pipe || c.Op == syntax.PipeAll:
		w.apart(func() { w.statement(c.X) })
		w.apart(func() { w.statement(c.Y) })
	case c.Op == syntax.AndStmt && w.onlyConfigures(c.X):
		w.statement(c.X)
		w.statement(c.Y)
	default:
		w.statement(c.X)
		w.branch(func() { w.statement(c.Y) })
	}
}

// onlyConfigures says that a statement sets up qdiscs, which is taken to succeed.
func (w *walker) onlyConfigures(statement *syntax.Stmt) bool {
	for !statement.Negated {
		switch c := statement.Cmd.(type) {
		case *syntax.BinaryCmd:
			if c.Op != syntax.AndStmt || !w.onlyConfigures(c.Y) {
				return false
			}
			statement = c.X
		case *syntax.CallExpr:
			at := slices.IndexFunc(c.Args, func(word *syntax.Word) bool { return word.Lit() == "qdisc" })
			return at > 0 && at+1 < len(c.Args) && slices.Contains([]string{"add", "replace", "change"}, c.Args[at+1].Lit())
		default:
			return false
		}
	}
	return false
}

// branch walks what may not be run. Whatever it changes is unknown afterwards.
func (w *walker) branch(walk func()) {
	before := w.saved()
	w.conditions++
	walk()
	w.conditions--
	maps.DeleteFunc(w.variables, func(name, value string) bool {
		old, known := before[name]
		return !known || old != value
	})
}

// apart walks a subshell, which changes nothing outside itself.
func (w *walker) apart(walk func()) {
	before, script, function, loop, round := w.saved(), w.script, w.function, w.loop, w.round
	walk()
	w.variables, w.script, w.function, w.loop, w.round = before, script, function, loop, round
}

func (w *walker) saved() variables {
	w.work += len(w.variables)
	return maps.Clone(w.variables)
}

func (w *walker) forLoop(c *syntax.ForClause) {
	over, plain := c.Loop.(*syntax.WordIter)
	if !plain {
		w.forgetNamesIn(c.Loop)
		w.repeat(c.Do)
		return
	}
	items := w.words(over.Items)
	if c.Select || !over.InPos.IsValid() || slices.ContainsFunc(items, func(item Word) bool { return item.Unknown }) {
		delete(w.variables, over.Name.Value)
		w.repeat(c.Do)
		return
	}
	loop, round := w.loop, w.round
	for _, item := range items {
		w.round = round
		w.set(over.Name.Value, item.Text, true)
		w.statements(c.Do)
	}
	w.loop, w.round = loop, round
}

// repeat walks a body that is run any number of times.
func (w *walker) repeat(body []*syntax.Stmt) {
	loop, round := w.loop, w.round
	w.branch(func() { w.statements(body) })
	w.loop, w.round = loop, round
}

func (w *walker) call(c *syntax.CallExpr) {
	if len(c.Args) == 0 {
		for _, assignment := range c.Assigns {
			w.assign(assignment)
		}
		return
	}
	words := w.words(c.Args)
	if len(words) == 0 {
		return
	}
	if called, defined := w.functions[words[0].Text]; defined {
		w.enter(called, words[1:])
		return
	}
	leaves := never
	if w.reach() != always {
		leaves = maybe
	}
	switch words[0].Text {
	case "exit":
		// A script that may give up, as on a wrong argument, is taken to go on.
		if leaves == never {
			w.script = never
		}
	case "return":
		if leaves == never || len(words) == 1 || words[1].Text == "0" {
			w.function = leaves
		}
	case "break":
		w.loop = leaves
	case "continue":
		w.round = leaves
	case "shift", "set":
		w.variables.setArguments(nil, false)
	case "read", "unset", "getopts", "mapfile", "readarray", "printf":
		for _, word := range words[1:] {
			delete(w.variables, word.Text)
		}
	default:
		w.commands = append(w.commands, Command{words, w.reach() != always})
		if slices.Contains([]string{"source", ".", "eval"}, words[0].Text) {
			clear(w.variables)
		}
	}
}

func (w *walker) enter(called function, arguments []Word) {
	before, shadowed, function := w.saved(), w.shadowed, w.function
	w.variables.setArguments(arguments, true)
	w.shadowed = map[string]*string{}
	if called.conditional {
		w.branch(func() { w.statement(called.body) })
	} else {
		w.statement(called.body)
	}
	for name, hidden := range w.shadowed {
		if delete(w.variables, name); hidden != nil {
			w.variables[name] = *hidden
		}
	}
	w.variables.setArguments(nil, false)
	for name, value := range before {
		if isArgument(name) {
			w.variables[name] = value
		}
	}
	w.shadowed, w.function = shadowed, function
}

func isArgument(name string) bool {
	_, err := strconv.Atoi(name)
	return err == nil || name == "#"
}
