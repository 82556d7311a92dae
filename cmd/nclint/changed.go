package main

import (
	"os"
	"slices"
	"strings"
)

// markChangedFiles keeps a file whose name starts with a dash from being read
// as flags, after --changed. A hook cannot put -- before the files, since its
// user's own args come between.
func markChangedFiles(args []string) []string {
	start := slices.Index(args, "--changed")
	if start < 0 {
		return args
	}
	marked := slices.Clone(args)
	// A hook's files come last, and all exist. Before them, a name without a dot
	// or a slash is a flag even if a file has that name too.
	amongFiles := true
	for k := len(args) - 1; k > start; k-- {
		if _, err := os.Lstat(args[k]); err != nil {
			amongFiles = false
		} else if strings.HasPrefix(args[k], "-") && (amongFiles || strings.ContainsAny(args[k], "./")) {
			marked[k] = "./" + args[k]
		}
	}
	return marked
}
