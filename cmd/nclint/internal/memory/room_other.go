//go:build !linux

package memory

func room() (bytes int64, capped bool) { return 0, false }

func cgroupCap() (bytes uint64, capped bool) { return 0, false }

// Supervise leaves the work to the caller, as caps are only known on Linux.
func Supervise() (status int, ran bool, err error) { return 0, false, nil }
