package results

import (
	"bytes"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"netsynth/internal/harness/record"
)

// A Heading is what a sweep's results file says of itself, in lines that other tools take for comments.
type Heading struct {
	Spec          string // a hash
	Shard, Shards int
	Runs          int      // that the file will hold when complete
	GrownTo       []string // the hashes of the larger specs that it has since been run with
	Dealt         []string // short hashes of all shards' instances, in the order in which they were dealt out

	Settings map[string]string // by record.Settings; the first release wrote none
}

const headingLayout = "# netsynth-results/1 spec %s shard %d/%d runs %d"

// String is the file's first line.
func (h Heading) String() string {
	return fmt.Sprintf(headingLayout, h.Spec, h.Shard, h.Shards, h.Runs)
}

// Latest is the hash of the spec that the file was last run with.
func (h Heading) Latest() string {
	if len(h.GrownTo) == 0 {
		return h.Spec
	}
	return h.GrownTo[len(h.GrownTo)-1]
}

// GrownLine records that a file now belongs to a larger spec.
func GrownLine(spec string, runs int) string {
	return fmt.Sprintf("# grown to spec %s runs %d\n", spec, runs)
}

// DealtLines adds to Heading.Dealt.
func DealtLines(hashes []string) string {
	var lines strings.Builder
	for some := range slices.Chunk(hashes, 8) {
		fmt.Fprintln(&lines, "# dealt", strings.Join(some, " "))
	}
	return lines.String()
}

var (
	headingLine = regexp.MustCompile(`(?m)^[ \t]*# netsynth-results/(\S*).*$`)
	grownLine   = regexp.MustCompile(`(?m)^# grown to spec (\w+) runs (\d{1,15})$`)
	dealtLine   = regexp.MustCompile(`(?m)^# dealt (.*)$`)
	settingLine = regexp.MustCompile(`(?m)^(` + strings.Join(record.Settings, "|") + `): (.+)$`)
)

func splitAtHeadings(data []byte) (parts [][]byte) {
	start := 0
	for _, at := range headingLine.FindAllIndex(data, -1) {
		parts = append(parts, data[start:at[0]])
		start = at[0]
	}
	return append(parts, data[start:])
}

// readHeading returns the zero value for results that are not a sweep's.
func readHeading(part []byte) (h Heading, err error) {
	first := headingLine.FindSubmatch(part)
	if first == nil {
		return h, nil
	}
	if _, err := fmt.Sscanf(string(bytes.TrimSpace(first[0])), headingLayout, &h.Spec, &h.Shard, &h.Shards, &h.Runs); err != nil {
		return h, fmt.Errorf("the heading is damaged, or the results format %q is newer than this program", first[1])
	}
	for _, line := range grownLine.FindAllSubmatch(part, -1) {
		h.GrownTo = append(h.GrownTo, string(line[1]))
		h.Runs, _ = strconv.Atoi(string(line[2])) // the pattern has checked it
	}
	for _, line := range dealtLine.FindAllSubmatch(part, -1) {
		h.Dealt = append(h.Dealt, strings.Fields(string(line[1]))...)
	}
	h.Settings = map[string]string{}
	for _, line := range settingLine.FindAllSubmatch(part, -1) {
		h.Settings[string(line[1])] = string(line[2])
	}
	return h, nil
}

// describe gives a file's settings to the runs that precede their mention, as the first release's do.
func (h Heading) describe(runs []*Run) {
	for _, run := range runs {
		config := maps.Clone(h.Settings)
		maps.Copy(config, run.Config)
		run.Config, run.sweep = config, h.Spec
	}
}
