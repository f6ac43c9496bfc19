package network

// A Certificate proves a lower bound on the cost of every plan in whole modules. docs/certificate.md says how to check one.
type Certificate struct {
	// Links are the investments that a search branches on or narrows.
	Links []Link `json:"links"`
	Cuts  []Cut  `json:"cuts"`
	// Parts have no variable in common, so their bounds add up. Each is a search tree, with its nodes in preorder.
	Parts [][]SearchNode `json:"parts"`
}

// A Link names an arc, or else a producer.
type Link struct {
	Arc    string `json:"arc,omitempty"`
	Supply string `json:"supply,omitempty"`
}

// A Cut is an inequality that every whole plan meets. It has a Case with Nodes, a Case with Prices, or a Sum.
type Cut struct {
	Case   string             `json:"case,omitempty"`
	Nodes  []string           `json:"nodes,omitempty"`  // what enters them must carry their demand that has no price
	Prices map[string]float64 `json:"prices,omitempty"` // bound the case's running cost, for each unit of its weight

	// The sum of earlier cuts, divided by the divisor, is rounded. The complemented links are counted down from their limits.
	Sum          Weights `json:"sum,omitzero"`
	Divisor      float64 `json:"divisor,omitempty"`
	Complemented []int32 `json:"complemented,omitempty"` // places in Links
}

// Weights multiply some cuts, by their places.
type Weights struct {
	Cuts   []int32   `json:"cuts"`
	Values []float64 `json:"values"`
}

// A SearchNode is the plans within some ranges of modules.
type SearchNode struct {
	Weights Weights `json:"weights,omitzero"` // that bound them; without any, the parent's bound holds
	// Narrow has a link, its least count and its greatest. The weights also bound the plans that each rules out.
	Narrow [][3]int64 `json:"narrow,omitempty"`
	// Branch has a link and a count. The next node holds the plans with at most so many, and the one after its subtree the rest.
	Branch *[2]int64 `json:"branch,omitempty"`
}
