package files_test

import (
	"os"
	"testing"
	"time"

	"nclint/internal/files"
)

func TestStampsTellWhatHasChanged(t *testing.T) {
	type sameness struct{ file, content, mode bool }
	longAgo := time.Unix(1e9, 0)
	for name, c := range map[string]struct {
		change func() error
		want   sameness
	}{
		"nothing":     {func() error { return nil }, sameness{true, true, true}},
		"written":     {func() error { return os.WriteFile("a", []byte("longer text"), 0) }, sameness{true, false, true}},
		"dated":       {func() error { return os.Chtimes("a", longAgo, longAgo) }, sameness{true, false, true}},
		"permissions": {func() error { return os.Chmod("a", 0o444) }, sameness{true, true, false}},
		"replaced":    {func() error { return os.Rename("b", "a") }, sameness{}},
		"removed":     {func() error { return os.Remove("a") }, sameness{}},
	} {
		t.Run(name, func(t *testing.T) {
			save(t, "a", "b")
			before := files.StampOf("a")
			// Windows looks up which file a stamp is of only when it is first asked.
			if !before.SameFile(files.StampOf("a")) {
				t.Fatal("the file is not itself")
			}
			if err := c.change(); err != nil {
				t.Fatal(err)
			}
			after := files.StampOf("a")
			got := sameness{before.SameFile(after), before.SameContent(after), before.SameMode(after)}
			if got != c.want {
				t.Errorf("got %+v, want %+v", got, c.want)
			}
		})
	}
}

func TestOnlyADateUpToNowIsOfAWriting(t *testing.T) {
	save(t, "a")
	now := time.Now()
	for offset, want := range map[time.Duration]bool{-2 * time.Hour: false, -time.Minute: true, time.Hour: false} {
		date := now.Add(offset)
		if err := os.Chtimes("a", date, date); err != nil {
			t.Fatal(err)
		}
		if got := files.StampOf("a").WrittenSince(now.Add(-time.Hour)); got != want {
			t.Errorf("%v from now gives %v", offset, got)
		}
	}
}
