package audit

import (
	"fmt"
	"slices"
	"sync"

	"nclint/checker/internal/sim"
	"nclint/internal/wording"
	"nclint/schema"
)

var known = sync.OnceValue(func() sim.Known {
	fields := slices.Clone(plainFields)
	for _, m := range mechanisms {
		fields = append(fields, m.fields...)
	}
	return sim.Know(fields)
})

// checkKnown refuses a network whose meaning the audit cannot vouch for.
func checkKnown(n *schema.Network) error {
	if setting := known().FirstUnknown(n); setting != nil {
		return fmt.Errorf("%s has the setting %s, which the audit does not know", setting.Span, setting.Field)
	}
	for _, s := range n.Servers {
		if !slices.Contains([]schema.Scheduler{schema.Arbitrary, schema.FIFO, schema.Priority}, s.Scheduler) {
			return unknown("server", s.Name, "the scheduler "+wording.Quote(string(s.Scheduler)))
		}
	}
	for _, m := range mechanisms {
		if m.checkSpec == nil {
			continue
		}
		if err := m.checkSpec(n); err != nil {
			return err
		}
	}
	return nil
}

func unknown(kind, name, what string) error {
	return fmt.Errorf("%s %s has %s, which the audit does not know", kind, wording.Quote(name), what)
}
