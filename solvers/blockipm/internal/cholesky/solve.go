package cholesky

import "gonum.org/v1/gonum/floats"

// Solve overwrites a right-hand side, by node and then within the block, with the solution.
func (f *Factor) Solve(x []float64) {
	for v, place := range f.place {
		copy(f.at(place), x[v*f.block:])
	}
	for s := range f.panels {
		f.forward(&f.panels[s])
	}
	for s := len(f.panels) - 1; s >= 0; s-- {
		f.backward(&f.panels[s])
	}
	for v, place := range f.place {
		copy(x[v*f.block:], f.at(place))
	}
}

func (f *Factor) at(place int32) []float64 { return f.ordered[int(place)*f.block:][:f.block] }

func (f *Factor) gather(p *panel) []float64 {
	x := f.below[:0]
	for _, place := range p.rows {
		for _, v := range f.at(place) { //nolint:staticcheck // a block is too short to repay a call to copy it
			x = append(x, v)
		}
	}
	return x
}

func (f *Factor) scatter(places []int32, x []float64) {
	for i, place := range places {
		into := f.at(place)
		for k := range into {
			into[k] = x[i*f.block+k]
		}
	}
}

func (f *Factor) forward(p *panel) {
	own, x := f.matrix(p), f.gather(p)
	for j := range f.breadth(p) {
		column := own.From(j, j).Data[:len(x)-j]
		x[j] /= column[0]
		floats.AddScaled(x[j+1:], -x[j], column[1:])
	}
	f.scatter(p.rows, x)
}

func (f *Factor) backward(p *panel) {
	own, x := f.matrix(p), f.gather(p)
	for j := f.breadth(p) - 1; j >= 0; j-- {
		column := own.From(j, j).Data[:len(x)-j]
		x[j] = (x[j] - floats.Dot(x[j+1:], column[1:])) / column[0]
	}
	f.scatter(p.rows[:p.width], x)
}
