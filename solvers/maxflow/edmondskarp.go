package maxflow

import (
	"math"
	"slices"
)

// edmondsKarp is the algorithm of Edmonds and Karp (1972), O(nm²): augment along a shortest path,
// and search again. It drains one source at a time, so its work is local when sinks are near.
type edmondsKarp struct {
	visited []int // the last search that reached each node, or cutOff
	via     []int32
	queue   []int32
	path    []int32
}

// cutOff marks nodes from which no sink can be reached. No later augmentation changes that.
const cutOff = math.MaxInt

func (k *edmondsKarp) Route(g *Graph) {
	k.visited, k.via, k.queue = sized(k.visited, g.Nodes()), sized(k.via, g.Nodes()), sized(k.queue, g.Nodes())
	clear(k.visited)
	search := 0
	for s := range g.Excess {
		for g.Excess[s] > g.Dust && k.visited[s] != cutOff {
			search++
			if k.findPath(g, int32(s), search) {
				g.Augment(k.path)
			}
		}
	}
	g.Work.Searches += int64(search)
}

func (k *edmondsKarp) findPath(g *Graph, s int32, search int) bool {
	visited, zero := k.visited, g.Dust
	visited[s] = search
	queue := append(k.queue[:0], s)
	for head := 0; head < len(queue); head++ {
		first, out := g.First[queue[head]], g.Out(queue[head])
		g.Work.Scans += int64(len(out))
		for i := range out {
			v := out[i].To
			if visited[v] >= search || out[i].Residual <= zero {
				continue
			}
			visited[v], k.via[v] = search, first+int32(i)
			if g.Excess[v] < -zero {
				for k.path = k.path[:0]; v != s; v = g.Tail(k.via[v]) {
					k.path = append(k.path, k.via[v])
				}
				slices.Reverse(k.path)
				return true
			}
			queue = append(queue, v)
		}
	}
	for _, v := range queue {
		visited[v] = cutOff
	}
	return false
}
