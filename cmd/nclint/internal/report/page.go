package report

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"errors"
	"html"
	"strings"

	"nclint/cmd/nclint/internal/printable"
)

//go:embed page
var files embed.FS

// assemble puts a document, the style sheets and the scripts into one page.
func assemble(doc *document) ([]byte, error) {
	// Marshal escapes <, so that no string can close the element that it is in.
	data, dataErr := json.Marshal(doc)
	frame, frameErr := join("page.html")
	style, styleErr := join("page.css", "map.css", "flow.css", "timeline.css", "witness.css", "tables.css", "phone.css")
	script, scriptErr := join("dom.js", "verdict.js", "findings.js", "viewport.js", "map.js", "plot.js", "route.js", "timeline.js", "witness.js", "flow.js", "table.js", "tables.js", "main.js")
	if err := errors.Join(dataErr, frameErr, styleErr, scriptErr); err != nil {
		return nil, err
	}
	policy := "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; style-src " + hash(style) + "; script-src " + hash(script)
	return []byte(strings.NewReplacer(
		"{{policy}}", policy,
		"{{title}}", html.EscapeString(doc.Name),
		"{{style}}", style,
		"{{script}}", script,
		"{{data}}", string(printable.JSON(data)),
	).Replace(frame)), nil
}

func join(names ...string) (string, error) {
	var text strings.Builder
	for _, name := range names {
		content, err := files.ReadFile("page/" + name)
		if err != nil {
			return "", err
		}
		text.Write(content)
		text.WriteByte('\n')
	}
	// A browser hashes the text with plain line ends, whatever Git checked out.
	return strings.ReplaceAll(text.String(), "\r\n", "\n"), nil
}

// hash names an inline script or style sheet in a Content-Security-Policy.
func hash(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
