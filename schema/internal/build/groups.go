package build

import (
	"fmt"

	"nclint/internal/wording"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

func addGroups(network *resolved.Network, servers *names, report *source.Report) {
	root := network.Doc.Root
	stated := root.Get("groups")
	if len(stated.ValidFields()) == 0 {
		return
	}
	reportEmptyNames(resolved.GroupEntry, stated, report)
	flows := namesOf(resolved.FlowEntry, root.Get("flows"))
	for _, field := range entries(resolved.GroupEntry, stated, report) {
		at, placed := servers.find(field.Value.Get("at"), report)
		group := resolved.Group{Field: field, At: at}
		members := map[int]bool{}
		for _, name := range field.Value.Get("flows").ValidItems() {
			i, known := flows.find(name, report)
			switch {
			case !known:
				continue
			case members[i]:
				report.Add(name.Span, fmt.Sprintf("flow %s is listed twice", wording.Quote(name.Text)), "remove one")
			case placed && network.Flows[i].Routed && !network.Flows[i].Crosses(at):
				report.Add(name.Span,
					fmt.Sprintf("flow %s does not cross %s", wording.Quote(name.Text), servers.quoted(at)),
					fmt.Sprintf("take it out of the group, or set at to a %s that all the flows cross", servers.noun))
			}
			members[i] = true
			group.Flows = append(group.Flows, i)
		}
		network.Groups = append(network.Groups, group)
	}
}
