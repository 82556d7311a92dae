package resolved

import "nclint/schema/internal/document"

// These are Ethernet's, in bits.
const (
	// preambleAndGap is the least overhead that marks a spec as one of Ethernet.
	preambleAndGap = 20 * 8
	// shortestOnWire is a frame of 64 bytes with its preamble and gap.
	shortestOnWire = 84 * 8
)

// MinFrame is the size to which shorter frames are padded, in bits and without
// the overhead. Another tool's file has no default, as that tool has none.
func (n *Network) MinFrame() float64 {
	stated := Size(n.Doc.Root.Get("min_frame"))
	if stated.Stated() || n.Doc.Syntax == document.Imported {
		return stated.Value
	}
	return DefaultMinFrame(n.Doc.Root)
}

// DefaultMinFrame is the MinFrame of a spec of ours that states none.
func DefaultMinFrame(root *document.Node) float64 {
	overhead := Size(root.Get("overhead")).Value
	if root.Get("links") == nil && root.Get("buses") == nil || overhead < preambleAndGap {
		return 0
	}
	return max(shortestOnWire-overhead, 0)
}
