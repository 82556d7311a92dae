package main

import (
	"os"
	"testing"
)

func TestTheTableOfLimitsIsCurrent(t *testing.T) {
	page, err := os.ReadFile("../methods.md")
	if err != nil {
		t.Fatal(err)
	}
	want, err := table(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if got := string(tableBlock.Find(page)); got != want {
		t.Errorf("run `go run ./docs/experiments`; the page has\n%s\nbut the methods give\n%s", got, want)
	}
}
