package terminal

// A Style colours text. The zero Style leaves it plain.
type Style struct {
	colour bool
}

func (s Style) paint(code, text string) string {
	if !s.colour || text == "" {
		return text
	}
	return "\x1b[" + code + "m" + text + "\x1b[0m"
}

// Coloured says whether the style changes anything.
func (s Style) Coloured() bool { return s.colour }

// Bold is for what to read first.
func (s Style) Bold(text string) string { return s.paint("1", text) }

// Faint is for what to read last.
func (s Style) Faint(text string) string { return s.paint("2", text) }

// Red is for errors.
func (s Style) Red(text string) string { return s.paint("1;31", text) }

// Green is for success.
func (s Style) Green(text string) string { return s.paint("1;32", text) }

// Yellow is for warnings.
func (s Style) Yellow(text string) string { return s.paint("1;33", text) }

// Cyan is for advice.
func (s Style) Cyan(text string) string { return s.paint("1;36", text) }
