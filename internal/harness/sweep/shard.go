package sweep

import (
	"errors"
	"fmt"
)

// A Shard is part Index of Count, from 1. All runs on one instance are in one shard, so solvers are
// always compared on the same machine.
type Shard struct{ Index, Count int }

// ParseShard reads "i/n".
func ParseShard(text string) (Shard, error) {
	var s Shard
	if _, err := fmt.Sscanf(text+"\n", "%d/%d\n", &s.Index, &s.Count); err != nil || s.Index < 1 || s.Index > s.Count {
		return s, fmt.Errorf("the shard %q is not i/n with i from 1 to n", text)
	}
	return s, nil
}

// of deals instances out like cards.
func (s Shard) of(sources []source) (part []source) {
	for i := s.Index - 1; i < len(sources); i += min(s.Count, len(sources)) {
		part = append(part, sources[i])
	}
	return part
}

// dealingOrder puts the instances that have been dealt already first, so that none changes its shard
// when the plan grows. It also returns the hashes of the others.
func (p *Plan) dealingOrder(dealt []string) (order []source, fresh []string, err error) {
	left := map[string]source{}
	for _, src := range p.sources {
		left[hashOf([]byte(src.keys))] = src
	}
	for _, hash := range dealt {
		src, kept := left[hash]
		if !kept {
			return nil, nil, errors.New("an instance has been taken out of the spec")
		}
		order = append(order, src)
		delete(left, hash)
	}
	for _, src := range p.sources {
		if hash := hashOf([]byte(src.keys)); left[hash].keys != "" {
			order, fresh = append(order, src), append(fresh, hash)
		}
	}
	return order, fresh, nil
}

// Instances counts the instances of all shards.
func (p *Plan) Instances() int { return len(p.sources) }

// Runs counts the runs of a shard.
func (p *Plan) Runs(shard Shard) int { return len(shard.of(p.sources)) * len(p.entrants()) * p.Repeats }
