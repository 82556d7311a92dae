package source

import "path/filepath"

// Beside gives the path of a file that a spec names.
func Beside(spec, name string) string {
	if filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(filepath.Dir(spec), name)
}
