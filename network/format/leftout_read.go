package format

import (
	"errors"
	"fmt"
	"math"

	"netsynth/network"
)

func readLeftOut(r *jsonReader) *network.LeftOut {
	l := &network.LeftOut{}
	r.object("left_out", func(key string) {
		switch key {
		case "count":
			l.Count = readWhole(r, key)
		case "cases":
			l.Cases = []network.Bottleneck{}
			r.list(key, func() { l.Cases = append(l.Cases, *readBottleneck(r)) })
		case "compact":
			l.Compact = readReasons(r)
		default:
			r.skip()
		}
	})
	return l
}

func readWhole(r *jsonReader, key string) int {
	v := r.float(key)
	if v != math.Trunc(v) || math.Abs(v) > 1<<53 {
		r.fail(fmt.Errorf("%s has %g, which is not a whole number", key, v))
	}
	return int(v)
}

func readIDs(r *jsonReader, key string) (ids []string) {
	r.list(key, func() { ids = append(ids, r.id("an id")) })
	return ids
}

func readReasons(r *jsonReader) *network.Reasons {
	reasons := &network.Reasons{}
	r.object("compact", func(key string) {
		switch key {
		case "nodes":
			reasons.Nodes = readIDs(r, key)
		case "scenarios":
			reasons.Scenarios = readIDs(r, key)
		case "reasons":
			r.list(key, func() { reasons.List = append(reasons.List, readReason(r)) })
		default:
			r.unknownKey(key, "nodes", "scenarios", "reasons")
		}
	})
	r.fail(reasons.Validate())
	return reasons
}

func readReason(r *jsonReader) (reason network.Reason) {
	r.object("a reason", func(key string) {
		switch key {
		case "lost":
			reason.Lost = readIDs(r, key)
		case "contingency":
			reason.Contingency = r.id(key)
		case "scenarios":
			reason.Scenarios = readRanges(r, key)
		case "nodes":
			reason.Nodes = readRanges(r, key)
		case "arc":
			reason.Arc = r.id(key)
		case "supply":
			reason.Supply = r.id(key)
		default:
			r.unknownKey(key, "lost", "contingency", "scenarios", "nodes", "arc", "supply")
		}
	})
	return reason
}

func readRanges(r *jsonReader, key string) (ranges network.Ranges) {
	r.list(key, func() {
		var span [2]int
		count := 0
		r.list("a range", func() {
			span[count%2] = readWhole(r, key)
			count++
		})
		if count != 2 {
			r.fail(errors.New("a range is two numbers"))
		}
		ranges = append(ranges, span)
	})
	return ranges
}
