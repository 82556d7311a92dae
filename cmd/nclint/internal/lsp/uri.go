package lsp

import (
	"net/url"
	"path"
	"path/filepath"
	"runtime"
	"strings"
)

// pathOf fails for what is no file, such as a buffer without a name.
func pathOf(uri string) (string, bool) {
	slashed, ok := slashedPathOf(uri, runtime.GOOS == "windows")
	return filepath.FromSlash(slashed), ok
}

func slashedPathOf(uri string, windows bool) (string, bool) {
	parsed, err := url.Parse(uri)
	if err != nil || parsed.Scheme != "file" || parsed.Path == "" {
		return "", false
	}
	switch name := path.Clean(parsed.Path); {
	case parsed.Host != "" && parsed.Host != "localhost":
		return "//" + parsed.Host + name, windows
	case windows && len(name) > 2 && name[2] == ':':
		// Editors disagree on the case of a drive.
		return strings.ToUpper(name[1:3]) + path.Join("/", name[3:]), true
	default:
		return name, true
	}
}

// uriOf is for an absolute path.
func uriOf(file string) string { return uriOfSlashed(filepath.ToSlash(file)) }

func uriOfSlashed(name string) string {
	uri := url.URL{Scheme: "file"}
	if share, ok := strings.CutPrefix(name, "//"); ok {
		uri.Host, name, _ = strings.Cut(share, "/")
	}
	uri.Path = path.Join("/", name)
	return uri.String()
}
