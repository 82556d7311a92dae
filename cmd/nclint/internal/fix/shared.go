package fix

import (
	"fmt"
	"slices"

	"nclint/internal/wording"
	"nclint/schema"
)

// A sharedValue is a changed number of a script that sets up several devices with it.
type sharedValue struct {
	File    string   `json:"file"`
	Line    int      `json:"line"`
	Devices []string `json:"devices"`
	// Unverified are those of the Devices that are no port of the spec.
	Unverified []string `json:"unverified"`
}

// sharedValues has one item for each line of a script with such an edit.
func sharedValues(network *schema.Network, edits []schema.Edit) ([]sharedValue, error) {
	shared := []sharedValue{}
	if len(edits) == 0 || !slices.ContainsFunc(network.Servers, func(s schema.Server) bool { return s.Config != nil }) {
		return shared, nil
	}
	editor, err := schema.NewEditor(network)
	if err != nil {
		return nil, err
	}
	for _, edit := range edits {
		devices, unverified := editor.DevicesAt(edit.Span)
		known := slices.ContainsFunc(shared, func(s sharedValue) bool {
			return s.File == edit.Span.File && s.Line == edit.Span.Line && slices.Equal(s.Devices, devices)
		})
		if len(devices) > 1 && !known {
			shared = append(shared, sharedValue{edit.Span.File, edit.Span.Line, devices, append([]string{}, unverified...)})
		}
	}
	return shared, nil
}

func (s sharedValue) String() string {
	text := fmt.Sprintf("Line %d of %s sets up %s, so its change holds for each.", s.Line, s.File, wording.Join(s.Devices, "and"))
	if len(s.Unverified) > 0 {
		text += fmt.Sprintf(" It was not verified for %s, which this spec does not use.", wording.Join(s.Unverified, "and"))
	}
	return text
}
