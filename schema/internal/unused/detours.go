package unused

import (
	"slices"

	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

// The functions of this file compare the remarks on a network with those on
// the same one in which flows take all their detours too.

// InBoth gives the network's remarks without those on values that count after a failure.
func InBoth(network, detoured *resolved.Network) []resolved.Unused {
	stillUnused := spansOf(detoured.Unused)
	return slices.DeleteFunc(slices.Clone(network.Unused), func(remark resolved.Unused) bool { return !stillUnused[remark.Span] })
}

// OnlyOnDetours gives the remarks on the settings of ports that only a detour uses.
func OnlyOnDetours(network, detoured *resolved.Network) []resolved.Unused {
	known := spansOf(network.Unused)
	var found []resolved.Unused
	for _, remark := range detoured.Unused {
		if known[remark.Span] {
			continue
		}
		if remark.Entry.Kind == resolved.ServerEntry {
			remark.Entry = entryOfPort(network, *detoured.Servers[remark.Entry.Index].Port)
		}
		found = append(found, remark)
	}
	return found
}

func spansOf(remarks []resolved.Unused) map[source.Span]bool {
	spans := make(map[source.Span]bool, len(remarks))
	for _, remark := range remarks {
		spans[remark.Span] = true
	}
	return spans
}

// entryOfPort gives the link for a port that is idle.
func entryOfPort(network *resolved.Network, port resolved.Port) resolved.Entry {
	for j := range network.Servers {
		if *network.Servers[j].Port == port {
			return resolved.ServerEntry.At(j)
		}
	}
	return resolved.LinkEntry.At(port.Link)
}
