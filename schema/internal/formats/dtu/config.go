package dtu

import (
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/foreign"
	"nclint/schema/internal/foreign/sheet"
	"nclint/schema/internal/source"
)

func isConfig(text string) bool {
	return strings.Contains(text, "[Units]") || strings.Contains(text, "[units]")
}

// readConfig gives the units of the streams. The file may be nil.
func (n *network) readConfig(file *source.File) (period, deadline, size string) {
	period, deadline, size = "us", "us", "B"
	if file == nil {
		n.Assume(n.start, "bare times are in microseconds, as no config.ini is given")
		return period, deadline, size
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
			period = n.timeUnit(value)
		case "deadlineunit":
			deadline = n.timeUnit(value)
		case "sizeunit":
			if unit, known := map[string]string{"byte": "B", "bit": "bit"}[strings.TrimSuffix(sheet.Word(stated), "s")]; known {
				size = unit
			} else {
				n.Report.Add(line, "unknown unit of size "+wording.Quote(value.Text), "use BYTES or BITS")
			}
		case "streamnameprefix", "defaultstreamtype":
		default:
			key = strings.TrimSpace(key)
			n.LeaveOutUnknown(line, "setting "+wording.Quote(key), key, []string{"PeriodUnit", "DeadlineUnit", "SizeUnit"})
		}
	}
	return period, deadline, size
}
