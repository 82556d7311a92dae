package shell

import (
	"errors"
	"io"
	"maps"
	"strconv"
	"strings"

	"mvdan.cc/sh/v3/expand"
	"mvdan.cc/sh/v3/syntax"
)

// variables holds those whose values are known.
type variables map[string]string

func (v variables) setArguments(arguments []Word, known bool) {
	maps.DeleteFunc(v, func(name, _ string) bool { return isArgument(name) })
	for k, argument := range arguments {
		// An unknown word may be several, and move those after it.
		if argument.Unknown {
			return
		}
		v[strconv.Itoa(k+1)] = argument.Text
	}
	if known {
		v["#"] = strconv.Itoa(len(arguments))
	}
}

// An environment gives the variables to one expansion, and notes if it needs any other.
type environment struct {
	variables variables
	word      string
	unknown   bool
	// room is the bytes that it may still take.
	room int
}

func (e *environment) Get(name string) expand.Variable {
	value, known := e.variables[name]
	count, err := strconv.Atoi(e.variables["#"])
	switch {
	case known && len(value) <= e.room:
		e.room -= len(value)
	// The library asks for these whatever the word.
	case name == "IFS", name == "PWD" && !strings.Contains(e.word, name):
		return expand.Variable{}
	case name != "0" && isArgument(name) && !known && err == nil:
		return expand.Variable{}
	case (name == "@" || name == "*") && err == nil:
		list := make([]string, count)
		for k := range list {
			list[k] = e.Get(strconv.Itoa(k + 1)).Str
		}
		return expand.Variable{Set: true, Kind: expand.Indexed, List: list}
	default:
		e.unknown, value = true, ""
	}
	return expand.Variable{Set: true, Kind: expand.String, Str: value}
}

func (e *environment) Each(func(string, expand.Variable) bool) { e.unknown = true }

// Set is asked by such words as $((n++)).
func (e *environment) Set(name string, _ expand.Variable) error {
	delete(e.variables, name)
	e.unknown = true
	return nil
}

var errNotRun = errors.New("commands are not run")

// expand gives the fields of a word or, unless it is to be split, just one.
func (w *walker) expand(word *syntax.Word, split bool) (fields []string, known bool) {
	const longestWord = 1 << 20
	w.inside(word)
	env := &environment{variables: w.variables, word: w.span(word).Text(), room: longestWord}
	config := &expand.Config{
		Env:       env,
		CmdSubst:  func(io.Writer, *syntax.CmdSubst) error { return errNotRun },
		ProcSubst: func(*syntax.ProcSubst) (string, error) { return "", errNotRun },
	}
	defer func() {
		// The library panics at some expansions that it does not have.
		known = recover() == nil && known
		for _, field := range fields {
			w.work += len(field) + 1
		}
	}()
	var err error
	if split {
		fields, err = expand.Fields(config, word)
	} else {
		fields = make([]string, 1)
		fields[0], err = expand.Literal(config, word)
	}
	return fields, err == nil && !env.unknown
}

func (w *walker) words(written []*syntax.Word) []Word {
	var words []Word
	for _, word := range written {
		if w.work > maxWork {
			w.statement(&syntax.Stmt{Position: word.Pos()})
			break
		}
		span := w.span(word)
		// The parser counts the end of a line that goes on as part of the word before it.
		span.End = span.Start + int32(len(strings.TrimSuffix(span.Text(), "\\\n")))
		fields, known := w.expand(word, true)
		if !known {
			words = append(words, Word{strings.NewReplacer(`"`, "", "${", "$", "}", "").Replace(span.Text()), span, true})
			continue
		}
		for _, field := range fields {
			words = append(words, Word{Text: field, Span: span})
		}
	}
	return words
}

// inside walks the commands that a word substitutes.
func (w *walker) inside(word *syntax.Word) {
	if word == nil {
		return
	}
	w.work += int(word.End().Offset() - word.Pos().Offset())
	syntax.Walk(word, func(node syntax.Node) bool {
		substitution, found := node.(*syntax.CmdSubst)
		if found {
			w.apart(func() { w.statements(substitution.Stmts) })
		}
		return !found
	})
}

func (w *walker) set(name, value string, known bool) {
	// After a return or a break that may have been taken, it may keep its old value.
	if delete(w.variables, name); known && max(w.function, w.loop, w.round) == always {
		w.variables[name] = value
	}
}

func (w *walker) assign(a *syntax.Assign) {
	if a.Name == nil || a.Naked {
		return
	}
	value, known := "", a.Array == nil && a.Index == nil
	if a.Value != nil {
		fields, expanded := w.expand(a.Value, false)
		value, known = strings.Join(fields, ""), known && expanded
	}
	if a.Append {
		old, had := w.variables[a.Name.Value]
		value, known = old+value, known && had
	}
	w.set(a.Name.Value, value, known)
}

func (w *walker) declare(c *syntax.DeclClause) {
	local, plain := w.shadowed != nil && c.Variant.Value != "export" && c.Variant.Value != "readonly", true
	for _, a := range c.Args {
		if a.Name == nil {
			// Other options, such as -i and -n, change what later assignments mean.
			option := a.Value.Lit()
			local, plain = local && option != "-g", plain && (option == "-r" || option == "-x" || option == "-g")
			continue
		}
		name := a.Name.Value
		if _, hidden := w.shadowed[name]; local && !hidden {
			w.shadowed[name] = nil
			if old, known := w.variables[name]; known {
				w.shadowed[name] = &old
			}
		}
		if w.assign(a); !plain || local && a.Naked {
			delete(w.variables, name)
		}
	}
}

// forgetNamesIn is for arithmetic, which may assign to any name in it.
func (w *walker) forgetNamesIn(node syntax.Node) {
	text := w.span(node).Text()
	w.work += len(text) * len(w.variables)
	maps.DeleteFunc(w.variables, func(name, _ string) bool { return strings.Contains(text, name) })
}
