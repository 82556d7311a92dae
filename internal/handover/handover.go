// Package handover lets one process evaluate a CUE spec for another. Its two
// ends travel in the context of schema.Parse, so no exported function knows of them.
package handover

import (
	"context"
	"errors"
)

// A Tree is what a spec evaluates to, with its files. Only package schema can read it.
type Tree []byte

// A Giver takes the Tree from Parse, which then ends with ErrGiven. CUE that has
// a mistake gives no Tree, and Parse fails as usual.
type Giver func(Tree)

// A Taker gets the Tree for Parse, which then evaluates nothing.
type Taker func() (Tree, error)

// ErrGiven says that Parse has left the rest of its work to another process.
var ErrGiven = errors.New("the spec was handed over")

type endKey struct{}

// With gives the context for one call of Parse, on a file for which IsProgram holds.
func With[End Giver | Taker](ctx context.Context, end End) context.Context {
	return context.WithValue(ctx, endKey{}, end)
}

// From gives the end that a context carries, or nil.
func From[End Giver | Taker](ctx context.Context) End {
	end, _ := ctx.Value(endKey{}).(End)
	return end
}
