package clock

import "nclint/checker/internal/gate"

// An either is two parcels of which at most one is ahead of a third: the second
// can come in time only in the place of the first, if that is absent.
type either struct {
	member, parcel int
	// less is the work of the smaller, which a load with both can do without.
	less gate.Time
}

// findEithers pairs the rivals of a turn, before any is in the load. No member is in two pairs.
func (l line) findEithers(t turn) (found []either) {
	c := l.class
	late := t.late.at(t.parcel)
	paired := map[int]bool{}
	for m, second := range c.members {
		if l.rivals[m].late <= late || second.slice > 0 || second.before == nil || paired[m] {
			continue
		}
		c.steps += len(c.members) / 4
		for n, first := range c.members {
			r := l.rivals[n]
			if n == m || first.arc != second.arc || first.slice > 0 || r.late > late || r.gone <= late || paired[n] {
				continue
			}
			c.steps += 8
			if (follower{second, l.rivals[m].parcel, first, r.parcel}).isBehind(t) {
				found = append(found, either{n, r.parcel, min(first.work(1), second.work(1))})
				paired[m] = true
				paired[n] = true
				break
			}
		}
	}
	return found
}

// A follower is a parcel, in the runs in which a frame of a leader comes to the same port.
type follower struct {
	*passage
	parcel       int
	leader       *passage
	leaderParcel int
}

// isBehind says that it is then not ahead of a turn.
func (f follower) isBehind(t turn) bool {
	if f.joinsFrom() > t.late.at(t.parcel) {
		return true
	}
	before, together := f.stepBack()
	return together && t.arc == f.arc && !t.before.lost && before.leavesFrom() > t.before.gone.at(t.parcel)
}

// stepBack gives the two at the hop before, if they come by one link.
func (f follower) stepBack() (_ follower, together bool) {
	if f.before == nil || f.arc != f.leader.arc || f.before.class.rate == 0 || f.leader.before.lost {
		return follower{}, false
	}
	return follower{f.before, f.parcel, f.leader.before, f.leaderParcel}, true
}

// joinsFrom is its early in those runs.
func (f follower) joinsFrom() gate.Time {
	early := f.early.at(f.parcel)
	if before, together := f.stepBack(); together {
		early += before.leavesFrom() - before.soonest.at(f.parcel)
	}
	return early
}

// leavesFrom is its soonest in those runs. Behind the leader in one queue, it starts no sooner than that can end.
func (f follower) leavesFrom() gate.Time {
	from := f.joinsFrom()
	if f.class == f.leader.class && f.class.queue != nil && f.leader.firstBehind(f.leaderParcel, f.passage) <= f.parcel {
		from = max(from, f.leader.soonest.at(f.leaderParcel))
	}
	return max(f.soonest.at(f.parcel), f.class.firstChance(from, f.flow.Shortest)+f.sending)
}
