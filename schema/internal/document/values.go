package document

import "strings"

// IsTrue says whether the node is a valid true.
func (n *Node) IsTrue() bool { return n.Valid() && strings.EqualFold(n.Text, "true") }

// IntOr gives the node's whole number, or the fallback if it is absent or invalid.
func (n *Node) IntOr(fallback int) int {
	if value, ok := n.Int(); ok {
		return value
	}
	return fallback
}
