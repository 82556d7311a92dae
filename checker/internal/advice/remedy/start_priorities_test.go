package remedy

import (
	"strings"
	"testing"
)

func TestPrioritiesAreOfferedOnlyWhereThereAreNone(t *testing.T) {
	fifo := strings.Replace(oneLink, "priority", "fifo", 1)
	requireCures(t, &startPriorities, fifo+behindBurst, "if the ports send by strict priority, write scheduler: priority, and give f priority 7")
	requireCures(t, &startPriorities, oneLink+behindBurst)
}
