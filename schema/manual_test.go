package schema_test

import (
	"os"
	"regexp"
	"testing"
)

func TestSpecsInTheManualAreValid(t *testing.T) {
	page, err := os.ReadFile("../docs/spec.md")
	if err != nil {
		t.Fatal(err)
	}
	blocks := regexp.MustCompile("(?s)```(yaml|cue)\r?\n(.*?)```").FindAllStringSubmatch(string(page), -1)
	if len(blocks) == 0 {
		t.Fatal("the page shows no spec")
	}
	for _, block := range blocks {
		parse(t, "manual."+block[1], block[2])
	}
}
