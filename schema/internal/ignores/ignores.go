// Package ignores finds the fields and the comments that silence rules, and the
// entries that each is for.
package ignores

import (
	"cmp"
	"slices"
	"strings"

	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

// A request is the text that asks to ignore some rules, and whom it is for.
type request struct {
	span    source.Span
	text    string
	entries []resolved.Entry
}

// Find lists a network's ignores in the order of its files. It reports those
// that are malformed, even if the network has other mistakes.
func Find(network *resolved.Network, report *source.Report) []resolved.Ignore {
	requests := append(fieldRequests(network), commentRequests(network, report)...)
	if len(requests) == 0 {
		return nil
	}
	slices.SortStableFunc(requests, func(a, b request) int {
		return cmp.Or(cmp.Compare(a.span.File.Name, b.span.File.Name), cmp.Compare(a.span.Start, b.span.Start))
	})
	ports := portsByOwner(network)
	var ignores []resolved.Ignore
	for _, r := range requests {
		rules, reason := split(r.text)
		if slices.Contains(rules, "") {
			report.Add(r.span, "this ignore lacks the name of a rule", "give the rule and then the reason, as in: utilization the uplink runs full")
			continue
		}
		entries := r.entries
		for _, entry := range r.entries {
			entries = append(entries, ports[entry]...)
		}
		for _, rule := range rules {
			ignores = append(ignores, resolved.Ignore{Rule: rule, Reason: reason, Span: r.span, Entries: entries})
		}
	}
	return ignores
}

// split reads "RULE[,RULE] reason". A space may follow a comma.
func split(text string) (rules []string, reason string) {
	for more := true; more; {
		text = strings.TrimSpace(text)
		end := strings.IndexAny(text+" ", ", \t\n")
		rules = append(rules, strings.TrimSuffix(text[:end], ":"))
		text, more = strings.CutPrefix(text[end:], ",")
	}
	return rules, strings.TrimSpace(text)
}

// portsByOwner gives the ports of each link, and those that each node sends on.
func portsByOwner(network *resolved.Network) map[resolved.Entry][]resolved.Entry {
	ports := map[resolved.Entry][]resolved.Entry{}
	for j := range network.Servers {
		port := network.Servers[j].Port
		if port == nil {
			continue
		}
		for _, owner := range []resolved.Entry{resolved.NodeEntry.At(port.From), resolved.LinkEntry.At(port.Link)} {
			ports[owner] = append(ports[owner], resolved.ServerEntry.At(j))
		}
	}
	return ports
}

// fieldRequests gives one request for each text, however many entries repeat it.
func fieldRequests(network *resolved.Network) []request {
	type written struct {
		span source.Span
		text string
	}
	var requests []request
	index := map[written]int{}
	collect := func(entry resolved.Entry, body *document.Node) {
		for _, item := range body.Get("ignore").ValidItems() {
			if !item.Valid() {
				continue
			}
			key := written{item.Span, item.Text}
			if _, seen := index[key]; !seen {
				index[key] = len(requests)
				requests = append(requests, request{span: item.Span, text: item.Text})
			}
			requests[index[key]].entries = append(requests[index[key]].entries, entry)
		}
	}
	collect(resolved.Entry{}, network.Doc.Root)
	visitEntries(network, func(entry writtenEntry) { collect(entry.Entry, entry.body) })
	return requests
}
