package sweep

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"netsynth/generators"
	"netsynth/internal/files/load"
	"netsynth/internal/harness/grid"
	"netsynth/internal/harness/record"
	"netsynth/internal/limits"
	"netsynth/network"
	"netsynth/network/format"
)

const maxInstances = 1_000_000

// A Plan is a spec spelt out.
type Plan struct {
	*Spec
	sources []source
	hash    string // of all that decides the results, the content of users' files included
}

// A source makes one instance, when its turn comes.
type source struct {
	keys string
	load func() (*network.Instance, error)
}

// NewPlan lists a spec's instances. It reads every file once, so that a bad one is found now.
func NewPlan(s *Spec) (*Plan, error) {
	p, content := &Plan{Spec: s}, sha256.New()
	read := func(path string) (*bytes.Reader, error) {
		data, err := os.ReadFile(s.resolve(path))
		fmt.Fprintln(content, hashOf(data))
		return bytes.NewReader(data), err
	}
	for _, pattern := range s.Files {
		paths, err := s.match(pattern)
		if err != nil {
			return nil, err
		}
		for _, path := range paths {
			if err := p.addFile(path, content); err != nil {
				return nil, err
			}
		}
	}
	for _, g := range s.Grids {
		for _, topology := range g.Topology.or("random") {
			base := generators.Spec{Topology: topology}
			if grid.IsGraphFile(topology, s.resolve(topology)) {
				data, err := read(topology)
				if err == nil {
					base.Graph, err = format.ReadGraphML(data, s.resolve(topology))
				}
				if err != nil {
					return nil, err
				}
			}
			for _, base.Unbuilt = range g.Unbuilt.or(false) {
				if err := p.addGrid(g, base); err != nil {
					return nil, err
				}
			}
		}
	}
	// Overlapping grids name some instances twice.
	seen := map[string]bool{}
	p.sources = slices.DeleteFunc(p.sources, func(src source) bool {
		repeated := seen[src.keys]
		seen[src.keys] = true
		return repeated
	})
	fmt.Fprintln(content, s.Solvers, s.Repeats, int64(s.TimeLimit), int64(s.MemoryLimit), s.Threads, s.Gap)
	for _, src := range p.sources {
		fmt.Fprintln(content, src.keys)
	}
	p.hash = hex.EncodeToString(content.Sum(nil))[:hashDigits]
	return p, nil
}

// match returns the files of a pattern as the spec would name them. A name that exists is taken as
// it is, even if it has brackets or stars.
func (s *Spec) match(pattern string) ([]string, error) {
	if _, err := os.Stat(s.resolve(pattern)); err == nil {
		return []string{pattern}, nil
	}
	paths, err := filepath.Glob(s.resolve(pattern))
	if err != nil || len(paths) == 0 {
		return nil, fmt.Errorf("no file matches %q", s.resolve(pattern))
	}
	for i, path := range paths {
		if relative, err := filepath.Rel(s.folder, path); err == nil && !filepath.IsAbs(pattern) {
			paths[i] = relative
		}
	}
	return paths, nil
}

func (p *Plan) addGrid(g Grid, spec generators.Spec) error {
	for _, spec.Uncertainty = range g.Uncertainty.or("noise") {
		defaultScenarios := int64(grid.DefaultScenarios(spec.Uncertainty))
		for _, nodes := range g.Nodes.or(100) {
			for _, degree := range g.Degree.or(0) {
				for _, scenarios := range g.Scenarios.or(defaultScenarios) {
					for _, seed := range p.Seeds {
						spec.Nodes, spec.Degree, spec.Scenarios, spec.Seed = int(nodes), int(degree), int(scenarios), uint64(seed)
						if err := p.addGenerated(spec); err != nil {
							return fmt.Errorf("[[grid]]: %w", err)
						}
					}
				}
			}
		}
	}
	return nil
}

func (p *Plan) addGenerated(spec generators.Spec) error {
	p.addSource(record.SpecKeys(spec), func() (*network.Instance, error) {
		in, _, err := generators.Generate(spec)
		return in, err
	})
	return cmp.Or(spec.Check(), limits.Count("instances", len(p.sources), maxInstances))
}

// addFile takes a file or a folder of tables, and adds its content to a hash.
func (p *Plan) addFile(path string, content io.Writer) error {
	open := func() (*network.Instance, error) {
		in, _, err := load.Instance(p.resolve(path), load.Shape{})
		return in, err
	}
	in, err := open()
	if err != nil {
		return err
	}
	for _, shaping := range p.shapings() {
		if err := (load.Shape{Outages: shaping.Outages}).Apply(in); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	data, err := os.ReadFile(p.resolve(path))
	if err != nil { // a folder
		var text bytes.Buffer
		err = format.WriteInstance(&text, in)
		data = text.Bytes()
	}
	fmt.Fprintln(content, hashOf(data))
	p.addSource(record.Key("file", path), open)
	return err
}

func (p *Plan) addSource(keys string, open func() (*network.Instance, error)) {
	for _, shaping := range p.shapings() {
		p.sources = append(p.sources, source{keys + shaping.keys, func() (*network.Instance, error) {
			in, err := open()
			if err != nil {
				return nil, err
			}
			return in, shaping.Apply(in)
		}})
	}
}

const hashDigits = 12

func hashOf(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])[:hashDigits]
}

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

func (p *Plan) sourcesOf(shard Shard) []source {
	var part []source
	for i := shard.Index - 1; i < len(p.sources); i += min(shard.Count, len(p.sources)) {
		part = append(part, p.sources[i])
	}
	return part
}

// Instances counts the instances of all shards.
func (p *Plan) Instances() int { return len(p.sources) }

// Runs counts the runs of a shard.
func (p *Plan) Runs(shard Shard) int { return len(p.sourcesOf(shard)) * len(p.Solvers) * p.Repeats }
