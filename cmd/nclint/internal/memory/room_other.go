//go:build !linux

package memory

func room() (bytes int64, capped bool) { return 0, false }
