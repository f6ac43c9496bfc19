// Package registry keeps interchangeable implementations by name.
package registry

import (
	"fmt"
	"regexp"
	"slices"
	"sync"

	"netsynth/internal/suggest"
)

// Names appear in flags, in "solver/flow" pairs and in benchmark names, so they are kept plain.
var validName = regexp.MustCompile(`^[a-z][a-z0-9-]*$`)

// A Registry maps names to values and remembers the order in which they came.
type Registry[T any] struct {
	kind   string
	mu     sync.RWMutex
	names  []string
	values map[string]T
}

// New returns an empty registry. The kind is what its errors call an entry.
func New[T any](kind string) *Registry[T] {
	return &Registry[T]{kind: kind, values: map[string]T{}}
}

// Add enters a value. A bad or repeated name is a mistake in the program, so it panics.
func (r *Registry[T]) Add(name string, value T) *Registry[T] {
	r.mu.Lock()
	defer r.mu.Unlock()
	if _, taken := r.values[name]; taken || !validName.MatchString(name) {
		panic(fmt.Sprintf("the %s name %q is taken, or is not lower-case letters, digits and hyphens", r.kind, name))
	}
	r.names = append(r.names, name)
	r.values[name] = value
	return r
}

// Get finds a value, or says which names there are.
func (r *Registry[T]) Get(name string) (T, error) {
	r.mu.RLock()
	defer r.mu.RUnlock()
	value, ok := r.values[name]
	if !ok {
		return value, suggest.Unknown(r.kind, name, r.names)
	}
	return value, nil
}

// Names returns a copy of the names.
func (r *Registry[T]) Names() []string {
	r.mu.RLock()
	defer r.mu.RUnlock()
	return slices.Clone(r.names)
}
