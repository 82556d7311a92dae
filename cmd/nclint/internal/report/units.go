package report

import (
	"nclint/cmd/nclint/internal/bounds"
	"nclint/cmd/nclint/internal/printable"
)

// alignUnits writes the cells of the large tables, with one unit in each column.
func (d *document) alignUnits() {
	align(d.Servers, func(s *server) *measure { return &s.Backlog })
	align(d.Queues, func(q *queue) *measure { return &q.Backlog })
	align(d.Groups, func(g *group) *measure { return &g.Backlog })
	align(d.Limits, func(l *limit) *measure { return &l.Bound })
	align(d.Flows, func(f *flow) *measure { return &f.Delay })
	align(d.Flows, func(f *flow) *measure { return &f.Backlog })
	if d.Flows[0].Jitter != nil {
		align(d.Flows, func(f *flow) *measure { return f.Jitter })
	}
}

func align[Row any](rows []Row, cell func(*Row) *measure) {
	var column bounds.Column
	for k := range rows {
		column.Add(cell(&rows[k]).amount)
	}
	for k := range rows {
		m := cell(&rows[k])
		if m.Cell = column.Text(m.amount); m.Budget != nil {
			m.Budget.Cell = printable.Text(column.Limit(m.amount))
		}
	}
}
