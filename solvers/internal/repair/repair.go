// Package repair takes a plan and a case, routes what demand it can for free, buys the cheapest capacity
// that serves the rest, and reports the cuts that were short. Each job has a type:
//
//	Flow       a plan, and a flow under it in one case; its journal takes an event back
//	Router     makes that flow a maximum one
//	Buyer      serves the rest by successive shortest paths, which leaves Prices
//	LevelSets  turns prices into Cuts
//	Walker     takes the flow through every case, and skips those that it can show to be served
//
// They work on the network with every arc reversed: a consumer has its demand as excess, and pushes
// that towards the source. A case starts from the flow of the one before, so only what it changes
// leaves any excess. Searches start there and stay near. They give way to methods for the whole network
// only once they have cost as much as those would.
//
// Each type states its invariants, and invariants_test.go checks them. Once its buffers have grown, none allocates.
package repair

import (
	"context"

	"netsynth/solvers/internal/problem"
	"netsynth/solvers/maxflow"
)

// A Kit is one flow with the types that work on it. Each goroutine needs its own.
type Kit struct {
	Flow   *Flow
	Router *Router
	Buyer  *Buyer
	Walker *Walker
}

// NewKit starts with no flow, under the floors of the terms. It reads the terms but never changes them.
func NewKit(p *problem.Problem, terms problem.Terms, algorithm maxflow.Algorithm, parameters Parameters) Kit {
	f := NewFlow(p, terms.Floor, parameters)
	router := NewRouter(f, algorithm)
	return Kit{f, router, NewBuyer(f, terms), NewWalker(router)}
}

// Serve raises the plan until it serves the case at hand, or says why none can.
func (k Kit) Serve(ctx context.Context) *problem.Bottleneck {
	if k.Router.Route() {
		return nil
	}
	defer k.Buyer.Commit()
	return k.Buyer.Buy(ctx)
}
