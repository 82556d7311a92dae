package schema

import (
	"fmt"
	"slices"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
)

func (b *builder) addGroups(groups *document.Node) {
	b.declare(GroupEntry, groups)
	for _, field := range b.each(GroupEntry, groups) {
		b.network.Groups = append(b.network.Groups, b.group(field))
	}
}

func (b *builder) group(field document.Field) Group {
	body := field.Value
	at, placed := b.resolve(body.Get("at"), &b.servers)
	group := Group{Name: field.Key, Span: spanOf(field.KeySpan), At: at, Budget: budget(body.Get("budget"))}
	crosses := func(path Path) bool { return slices.Contains(path.Servers, at) }
	members := map[int]bool{}
	for _, name := range body.Get("flows").ValidItems() {
		flow, known := b.resolve(name, &b.flows)
		switch {
		case !known:
			continue
		case members[flow]:
			b.report.Add(name.Span, fmt.Sprintf("flow %s is listed twice", wording.Quote(name.Text)), "remove one")
		case placed && !b.unrouted[flow] && !slices.ContainsFunc(b.network.Flows[flow].Paths, crosses):
			b.report.Add(name.Span,
				fmt.Sprintf("flow %s does not cross %s", wording.Quote(name.Text), wording.Quote(b.servers.list[at])),
				fmt.Sprintf("take it out of the group, or set at to a %s that all the flows cross", b.servers.noun))
		}
		members[flow] = true
		group.Flows = append(group.Flows, flow)
	}
	return group
}

func (b *builder) addCuts(cuts *document.Node) {
	if len(cuts.ValidItems()) == 0 {
		return
	}
	arcs := b.arcs()
	allRouted := !b.flows.incomplete && !slices.Contains(b.unrouted, true)
	for _, cut := range cuts.Items {
		if !cut.Valid() || len(cut.Items) != 2 {
			continue
		}
		from, fromKnown := b.resolve(cut.Items[0], &b.servers)
		to, toKnown := b.resolve(cut.Items[1], &b.servers)
		b.network.Cuts = append(b.network.Cuts, Arc{from, to})
		if !fromKnown || !toKnown || !allRouted || arcs[Arc{from, to}] {
			continue
		}
		help := fmt.Sprintf("a cut names two %ss that some flow crosses in a row", b.servers.noun)
		if arcs[Arc{to, from}] {
			help = fmt.Sprintf("did you mean [%s, %s]?", b.servers.list[to], b.servers.list[from])
		}
		b.report.Add(cut.Span, fmt.Sprintf("this cut is no arc: no flow goes from %s straight to %s",
			wording.Quote(b.servers.list[from]), wording.Quote(b.servers.list[to])), help)
	}
}

func (b *builder) arcs() map[Arc]bool {
	arcs := map[Arc]bool{}
	for i := range b.network.Flows {
		for _, path := range b.network.Flows[i].Paths {
			for hop := 1; hop < len(path.Servers); hop++ {
				arcs[Arc{path.Servers[hop-1], path.Servers[hop]}] = true
			}
		}
	}
	return arcs
}
