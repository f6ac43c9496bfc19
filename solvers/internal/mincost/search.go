package mincost

// A candidate is an arc that gained something when it was last looked at.
type candidate struct {
	gain float64
	arc  int
}

// search returns the arc that gains most among the shortlist and the next block, or −1 if no arc gains.
// A pivot moves few prices, so the runners-up of earlier blocks are mostly still good.
func (s *simplex) search() int {
	earlier := s.shortlist
	s.shortlist = s.shortlist[:0]
	for _, c := range earlier {
		if gain := s.arcs[c.arc].gain(s.price); gain > s.tolerance {
			s.list(c.arc, gain)
		}
	}
	for left := s.searched; left > 0; {
		left -= s.searchBlock()
		if len(s.shortlist) > 0 {
			return s.shortlist[0].arc
		}
	}
	return -1
}

func (a *arc) gain(price []float64) float64 { return a.way * (price[a.head] - price[a.tail] - a.cost) }

// searchBlock returns how many arcs it looked at.
func (s *simplex) searchBlock() int {
	end := min(s.next+s.block, s.searched)
	block, price, least := s.arcs[s.next:end], s.price, s.leastListed()
	for i := range block {
		if gain := block[i].gain(price); gain > least {
			s.list(s.next+i, gain)
			least = s.leastListed()
		}
	}
	s.next = end % s.searched
	return len(block)
}

// leastListed is the gain that an arc must beat to be listed.
func (s *simplex) leastListed() float64 {
	if len(s.shortlist) < s.mostListed {
		return s.tolerance
	}
	return s.shortlist[s.mostListed-1].gain
}

// list puts an arc in its place, and drops the last if there is no room. One that is listed twice does no harm.
func (s *simplex) list(arc int, gain float64) {
	if len(s.shortlist) < s.mostListed {
		s.shortlist = append(s.shortlist, candidate{})
	}
	i := len(s.shortlist) - 1
	for ; i > 0 && s.shortlist[i-1].gain < gain; i-- {
		s.shortlist[i] = s.shortlist[i-1]
	}
	s.shortlist[i] = candidate{gain, arc}
}
