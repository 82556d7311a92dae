package schema

import (
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// A PortConfig is what a port's deployed config states, besides its queues and gates.
type PortConfig struct{}

func readConfigs(_ *document.Document, _ *source.Report) {}

func (b *builder) addConfigs(_ *document.Document) {}
