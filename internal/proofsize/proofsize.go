// Package proofsize lets a search tell whoever keeps the time how large its proof has grown, since checking and writing that takes time too.
package proofsize

import "context"

type key struct{}

// Watch returns a context whose solvers call a function with the count of numbers in their proof.
func Watch(ctx context.Context, grown func(numbers int64)) context.Context {
	return context.WithValue(ctx, key{}, grown)
}

// Report does nothing unless the context is watched.
func Report(ctx context.Context, numbers int64) {
	if grown, watched := ctx.Value(key{}).(func(int64)); watched {
		grown(numbers)
	}
}
