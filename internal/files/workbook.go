package files

import (
	"errors"
	"path/filepath"
	"strings"
)

// ErrWorkbook is why a change to a flow in a workbook is left to its owner.
var ErrWorkbook = errors.New("nclint does not write workbooks")

// IsWorkbook goes by the name of a file, which no editor of text can show.
func IsWorkbook(path string) bool {
	extension := strings.ToLower(filepath.Ext(path))
	return extension == ".xlsx" || extension == ".xlsm"
}
