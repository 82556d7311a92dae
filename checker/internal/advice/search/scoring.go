package search

import "cmp"

const (
	// bystanderWeight is that of other goals that fail. They only tip the choice between moves.
	bystanderWeight = 0.1
	// mostWeight is that of a goal beyond which no more harm is done for its sake.
	mostWeight = 64
	// missPenalty is what failing at all costs, and stepPenalty a step, in units of excess.
	missPenalty = 0.02
	stepPenalty = 0.002
	// leastGain is what a move must take off the score.
	leastGain = stepPenalty / 2
)

// A scoring says how far a state is from meeting one goal and breaking no other.
type scoring struct {
	goal goalName
	// baseline has the shortfalls that may stay.
	baseline *state
	// weights holds those of the goal and of all that were broken on the way. The default is 1.
	weights map[goalName]float64
}

// obstacles lists what keeps a state from being the answer.
func (c *scoring) obstacles(s *state) []shortfall {
	obstacles := s.harms(c.baseline)
	for _, short := range s.shortfalls {
		if short.name == c.goal {
			obstacles = append(obstacles, short)
		}
	}
	return obstacles
}

func (c *scoring) weight(name goalName) float64 { return cmp.Or(c.weights[name], 1) }

func (c *scoring) penalty(obstacle shortfall) float64 {
	return c.weight(obstacle.name) * (missPenalty + obstacle.excess)
}

// score is lower for a better state.
func (c *scoring) score(s *state) float64 {
	score := stepPenalty * float64(len(s.steps))
	for _, short := range s.shortfalls {
		score += bystanderWeight * (missPenalty + short.excess)
	}
	for _, obstacle := range c.obstacles(s) {
		score += c.penalty(obstacle)
	}
	return score
}
