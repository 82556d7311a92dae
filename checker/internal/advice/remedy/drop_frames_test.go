package remedy

import "testing"

func TestARivalSendsFewerFrames(t *testing.T) {
	requireCures(t, &dropFrames, oneLink+behindBurst, "have g send only 2 frames in each period")
}
