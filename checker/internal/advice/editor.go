package advice

import (
	"errors"
	"runtime/debug"
	"sync"

	"nclint/checker/internal/solved"
	"nclint/schema"
)

var errNoRoom = errors.New("fixes are left out, as there is too little memory to look for them; raise the cap on memory, or GOMEMLIMIT if it is set")

// startEditor opens the spec's text while the causes are traced. The function that it gives waits for that.
func startEditor(e *solved.Network) func() (*schema.Editor, error) {
	await := sync.OnceValues(func() (*schema.Editor, error) { return editorWithin(e, debug.SetMemoryLimit(-1)) })
	go func() {
		// The caller asks again, and then it fails or panics alike.
		defer func() { _ = recover() }()
		_, _ = await()
	}()
	return await
}

// editorWithin fails where a search, which holds the spec's tree and a second
// network, would pass a limit on memory. Findings matter more than their fixes.
func editorWithin(e *solved.Network, limit int64) (*schema.Editor, error) {
	const bytesPerHop, bytesPerFlow = 1000, 5000
	if bytesPerHop*int64(len(e.Net.Hops))+bytesPerFlow*int64(len(e.Net.Flows)) > limit {
		return nil, errNoRoom
	}
	return schema.NewEditor(e.Spec)
}
