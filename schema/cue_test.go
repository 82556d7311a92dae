package schema_test

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"nclint/schema"
)

const module = `
-- cue.mod/module.cue --
module: "example.com/plant@v0"
-- cue.mod/pkg/vendor.example/parts/parts.cue --
package parts
latency: "5us"
-- site.cue --
package lib
fast: "1Gbps"
-- lib/lib.cue --
package lib
import "nclint.dev/schema"
#Camera: schema.#Flow & {rate: *"8Mbps" | string, burst: "12kB", budget: delay: "2ms"}
-- lib/other.cue --
package other
broken: [
-- loop/loop.cue --
package loop
import again "example.com/plant/loop"
x: again.x
-- specs/ring.cue --
import (
	"list"
	"nclint.dev/schema"
	"example.com/plant/lib"
	"vendor.example/parts"
)
schema.#Spec
servers: {for i in list.Range(0, 3, 1) {"s\(i)": {rate: lib.fast, latency: parts.latency}}}
flows: camera: lib.#Camera & {path: ["s0", "s1"], budget: backlog: "1MB"}
-- specs/loop.cue --
import "example.com/plant/loop"
name: loop.x
-- specs/remote.cue --
import "registry.example/remote"
name: remote.x
`

func TestImports(t *testing.T) {
	folder := t.TempDir()
	if err := txtar.Write(txtar.Parse([]byte(module)), folder); err != nil {
		t.Fatal(err)
	}
	t.Chdir(filepath.Join(folder, "specs"))

	network, err := schema.Load(t.Context(), "ring.cue")
	if err != nil {
		t.Fatal(err)
	}
	files := filepath.ToSlash(strings.Join(slices.Sorted(maps.Keys(network.Sources)), " "))
	if want := "../cue.mod/pkg/vendor.example/parts/parts.cue ../lib/lib.cue ../site.cue ring.cue"; files != want {
		t.Errorf("sources are %s, want %s", files, want)
	}
	camera := network.Flows[0]
	for want, span := range map[string]schema.Span{
		"../site.cue:2:8":     network.Servers[2].Service[0].Rate.Span,
		"../lib/lib.cue:3:34": camera.Arrival[0].Rate.Span,
		"ring.cue:8:42":       network.Servers[2].Span,
		"ring.cue:9:8":        camera.Span,
		"ring.cue:9:69":       camera.Budget.Backlog.Span,
	} {
		if filepath.ToSlash(span.String()) != want {
			t.Errorf("got span %s, want %s", span, want)
		}
	}

	for name, want := range map[string]string{
		"loop.cue":   `../loop/loop.cue:2:8: package "example.com/plant/loop" imports itself`,
		"remote.cue": `remote.cue:1:8: cannot find package "registry.example/remote"`,
	} {
		if _, err := schema.Load(t.Context(), name); err == nil || filepath.ToSlash(err.Error()) != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
