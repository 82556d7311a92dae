package baseline

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"unicode/utf8"

	"nclint/cmd/nclint/internal/printable"
	"nclint/internal/wording"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const formatVersion = 1

type document struct {
	Version  int     `json:"version"`
	Findings []entry `json:"findings"`
}

// An entry is one known finding. File is relative to the baseline's folder.
type entry struct {
	identity
	Measure   float64 `json:"measure,omitempty"`
	Unbounded bool    `json:"unbounded,omitempty"`
	Limits    limits  `json:"limits,omitempty"`
}

type identity struct {
	File    string `json:"file"`
	Rule    string `json:"rule"`
	Subject string `json:"subject"`
}

// key is the same whether a subject is spelt out or withheld, as that of a
// finding in a file outside the repository is.
func (i identity) key() identity {
	if !wording.IsDigest(i.Subject) {
		i.Subject = wording.Digest(i.Subject)
	}
	return i
}

// accepts says whether a finding is no worse, and is held to no tighter limits.
func (e entry) accepts(found entry) bool {
	_, tightened := e.Limits.tightened(found.Limits)
	return !tightened && found.worst() <= e.worst()*(1+noise)
}

func (e entry) worst() float64 {
	if e.Unbounded {
		return math.Inf(1)
	}
	return e.Measure
}

func compareEntries(a, b entry) int {
	order := cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Rule, b.Rule), cmp.Compare(a.Subject, b.Subject), cmp.Compare(a.worst(), b.worst()))
	if order != 0 {
		return order
	}
	return cmp.Compare(fmt.Sprint(a.Limits), fmt.Sprint(b.Limits))
}

func decode(path string, data []byte) ([]entry, error) {
	data, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	var doc document
	if json.Unmarshal(data, &doc); doc.Version > formatVersion { //nolint:errcheck // The strict pass reports it.
		return nil, fmt.Errorf("%s is a baseline of version %d, and needs a newer nclint", path, doc.Version)
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err = decoder.Decode(&doc); err == nil {
		if _, end := decoder.Token(); !errors.Is(end, io.EOF) {
			err = errors.New("there is more after the end")
		} else if doc.Version != formatVersion || doc.Findings == nil {
			err = errors.New(`it needs "version": 1 and "findings"`)
		}
	}
	if err == nil {
		return doc.Findings, nil
	}
	offset := decoder.InputOffset()
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = syntax.Offset - 1
	} else if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		offset, err = mistyped.Offset-1, fmt.Errorf("a %s cannot stand here", mistyped.Value)
	} else if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		offset, err = int64(len(data)), errors.New("it ends too early")
	}
	before := data[:min(max(offset, 0), int64(len(data)))]
	line, column := 1+bytes.Count(before, []byte("\n")), 1+utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:])
	return nil, fmt.Errorf("%s:%d:%d: not a baseline: %w", path, line, column, err)
}

// encode puts each entry on a line of its own, in order, so that baselines merge well.
func encode(entries []entry) ([]byte, error) {
	slices.SortFunc(entries, compareEntries)
	var text bytes.Buffer
	encoder := printable.NewJSONEncoder(&text)
	fmt.Fprintf(&text, `{"version": %d, "findings": [`, formatVersion)
	separator := "\n  "
	for _, e := range entries {
		text.WriteString(separator)
		if err := encoder.Encode(e); err != nil {
			return nil, err
		}
		text.Truncate(text.Len() - 1)
		separator = ",\n  "
	}
	text.WriteString("\n]}\n")
	return text.Bytes(), nil
}
