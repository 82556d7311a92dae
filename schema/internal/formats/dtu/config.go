package dtu

import (
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
	"nclint/schema/internal/foreign/sheet"
	"nclint/schema/internal/source"
)

func isConfig(text string) bool {
	return strings.Contains(text, "[Units]") || strings.Contains(text, "[units]") || strings.Contains(text, "[General]")
}

// A config is what holds for all streams.
type config struct {
	periodUnit, deadlineUnit, sizeUnit string
	// streamType is that of a stream which states none, or nil.
	streamType *document.Node
}

// readConfig accepts a nil file.
func (n *network) readConfig(file *source.File) config {
	c := config{periodUnit: "us", deadlineUnit: "us", sizeUnit: "B"}
	if file == nil {
		n.Assume(n.start, "bare times are in microseconds, as no config.ini is given")
		return c
	}
	for number := 1; number <= file.Lines(); number++ {
		line := file.Line(number)
		text := line.Text()
		if text == "" || strings.ContainsAny(text[:1], "[;#") {
			continue
		}
		key, stated, _ := strings.Cut(strings.Replace(text, ":", "=", 1), "=")
		value := foreign.Word(line, strings.TrimSpace(stated))
		switch sheet.Word(key) {
		case "periodunit":
			c.periodUnit = n.timeUnit(value)
		case "deadlineunit":
			c.deadlineUnit = n.timeUnit(value)
		case "sizeunit":
			if unit, known := map[string]string{"byte": "B", "bit": "bit"}[strings.TrimSuffix(sheet.Word(stated), "s")]; known {
				c.sizeUnit = unit
			} else {
				n.Report.Add(line, "unknown unit of size "+wording.Quote(value.Text), "use BYTES or BITS")
			}
		case "defaultstreamtype":
			if value.Text != "" {
				c.streamType = value
			}
		case "streamnameprefix":
		default:
			key = strings.TrimSpace(key)
			n.LeaveOutUnknown(line, "setting "+wording.Quote(key), key, []string{"PeriodUnit", "DeadlineUnit", "SizeUnit", "DefaultStreamType"})
		}
	}
	return c
}
