package repair

// A heap is a binary min-heap of nodes. It is not container/heap, which allocates on every push.
type heap []keyedNode

type keyedNode struct {
	key  float64
	node int32
}

func (h *heap) push(node int32, key float64) {
	items := append(*h, keyedNode{})
	i := len(items) - 1
	for ; i > 0 && items[(i-1)/2].key > key; i = (i - 1) / 2 {
		items[i] = items[(i-1)/2]
	}
	items[i], *h = keyedNode{key, node}, items
}

func (h *heap) pop() keyedNode {
	items, size := *h, len(*h)-1
	top, last := items[0], items[size]
	i := 0
	for child := 1; child < size; child = 2*i + 1 {
		if child+1 < size && items[child+1].key < items[child].key {
			child++
		}
		if items[child].key >= last.key {
			break
		}
		items[i], i = items[child], child
	}
	items[i], *h = last, items[:size]
	return top
}
