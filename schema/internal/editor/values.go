package editor

import (
	"errors"
	"sync"

	"nclint/schema/internal/document"
	"nclint/schema/internal/edit"
	"nclint/schema/internal/formats/yamldoc"
	"nclint/schema/internal/source"
)

// A valueCache reads each Change.Value once, as a search tries the same ones again and again.
type valueCache struct {
	trees sync.Map
}

// parse gives a change with its value as a tree of its own.
func (c *valueCache) parse(change Change) (edit.Change, error) {
	parsed := edit.Change{Path: change.Path, Alone: change.Alone}
	switch {
	case len(change.Path) == 0:
		return parsed, errors.New("the path is empty")
	case change.Path[0] == "tables":
		return parsed, errors.New("the tables of a spec are fixed")
	case change.Value == "":
		return parsed, nil
	}
	value, err := c.read(change.Value)
	if err != nil {
		return parsed, err
	}
	parsed.Value = edit.Placed(value, change.Path)
	return parsed, nil
}

func (c *valueCache) read(text string) (*document.Node, error) {
	if tree, known := c.trees.Load(text); known {
		return tree.(*document.Node), nil
	}
	report := new(source.Report)
	var doc *document.Document
	if file := source.Decode("value", []byte(text), report); file != nil {
		doc = yamldoc.Read(file, report)
	}
	if report.Failed() {
		return nil, errors.New(report.Problems()[0].Message)
	}
	c.trees.Store(text, doc.Root)
	return doc.Root, nil
}
