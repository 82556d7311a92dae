package workbook

import "testing"

func TestAFormatThatShowsAnotherNumberIsNoticed(t *testing.T) {
	for code, want := range map[string]format{
		`#,##0.00`:   {},
		`[Magenta]0`: {},
		`0.0\ "ms"`:  {unit: "ms"},
		`0%`:         {relabels: true},
		`0.0,`:       {relabels: true},
		`#,##0,, `:   {relabels: true},
		`0.0, "ms"`:  {relabels: true},
		`[ss].000`:   {date: true},
		`[h]:mm:ss`:  {date: true},
	} {
		if got := formatOf(code); got != want {
			t.Errorf("%s gives %+v, want %+v", code, got, want)
		}
	}
}
