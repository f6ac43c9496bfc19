package network

// A FlowProblem asks for the largest flow from Source to Sink. Nodes are numbered from 0.
type FlowProblem struct {
	Nodes        int
	Source, Sink int
	Arcs         []FlowArc
}

// A FlowArc carries up to Capacity from From to To, and up to Reverse the other way.
type FlowArc struct {
	From, To          int
	Capacity, Reverse float64
}
