package schema

import (
	"encoding/json"
	"path/filepath"
	"strings"

	"nclint/schema/internal/document"
	"nclint/schema/internal/jsondoc"
	"nclint/schema/internal/saihu"
	"nclint/schema/internal/source"
	"nclint/schema/internal/wopanet"
)

// specReaderFor is readerFor with the formats of other tools.
func specReaderFor(file *source.File) document.Reader {
	switch strings.ToLower(filepath.Ext(file.Name)) {
	case ".xml":
		return wopanet.Read
	case ".json":
		return readSpecOrSaihu
	case ".yaml", ".yml", ".cue":
		return readerFor(file)
	}
	switch start := strings.TrimSpace(file.Text); {
	case strings.HasPrefix(start, "<") && !strings.HasPrefix(start, "<<"):
		return wopanet.Read
	case json.Valid([]byte(start)):
		return readSpecOrSaihu
	default:
		return readerFor(file)
	}
}

func readSpecOrSaihu(file *source.File, report *source.Report) *document.Document {
	doc := jsondoc.Read(file, report)
	if doc != nil && saihu.Matches(doc.Root) {
		return saihu.Import(doc.Root, report)
	}
	return doc
}
