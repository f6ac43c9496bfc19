package repair

// record stores the chosen sets as a family, and resets the components.
func (l *LevelSets) record(cuts *Cuts) {
	f := family{Case: l.f.Case(), cuts: span{start: len(cuts.List)}, nodes: span{start: len(cuts.nodes)}, members: span{start: len(cuts.members)}}
	l.recordSets(cuts)
	if len(cuts.List) > f.cuts.start {
		l.recordMembers(cuts)
		l.recordNodes(cuts, cuts.List[f.cuts.start:])
		f.cuts.end, f.nodes.end, f.members.end = len(cuts.List), len(cuts.nodes), len(cuts.members)
		cuts.families = append(cuts.families, f)
	}
	for _, v := range l.priced {
		l.components[v].parent = outside
	}
}

func (l *LevelSets) recordSets(cuts *Cuts) {
	first := len(cuts.List)
	for i := range l.sets {
		if s := &l.sets[i]; s.Chosen {
			s.kept, s.Scenario = int32(len(cuts.List)-first), l.f.now.Scenario
			cuts.List = append(cuts.List, s.Cut)
		}
	}
	for i := len(l.sets) - 1; i >= 0; i-- { // a set comes before those around it
		s, around := &l.sets[i], int32(outside)
		if s.parent != outside {
			around = l.sets[s.parent].kept
		}
		if s.Chosen {
			cuts.List[first+int(s.kept)].parent = around
		} else {
			s.kept = around
		}
	}
	l.family = cuts.List[first:]
}

func (l *LevelSets) recordMembers(cuts *Cuts) {
	for _, v := range l.priced {
		first := l.sets[l.firstSet[v]].kept
		for e := l.f.g.First[v]; first != outside && e < l.f.g.First[v+1]; e++ {
			tail, j := l.f.g.Edges[e].To, l.f.arcOf[e]
			joins := int32(len(l.priced))
			if l.components[tail].parent != outside {
				joins = l.position[tail]
			}
			if l.f.enters[e] && l.f.view.Gain[j] > 0 && joins >= l.family[first].joined {
				cuts.members = append(cuts.members, member{j, first, joins, l.f.view.Gain[j]})
			}
		}
	}
}

// recordNodes lists the nodes of each outermost cut. Uniting only ever joins lists end to end, so
// every cut within it is still in one piece.
func (l *LevelSets) recordNodes(cuts *Cuts, kept []Cut) {
	start := len(cuts.nodes)
	for _, cut := range kept {
		for v, left := cut.start, cut.size; cut.parent == outside && left > 0; v, left = l.nextNode[v], left-1 {
			l.position[v] = int32(len(cuts.nodes) - start)
			cuts.nodes = append(cuts.nodes, v)
		}
	}
	for i := range kept {
		kept[i].start = l.position[kept[i].start]
	}
}
