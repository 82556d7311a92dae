package engine

import (
	"fmt"
	"strings"
	"testing"
)

func TestPanicOfAWorkerReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := fmt.Sprint(recover()); !strings.HasPrefix(cause, "the cause\n") {
			t.Errorf("got %s", cause)
		}
	}()
	(&Task{ctx: t.Context()}).Each(5, func(int) { panic("the cause") })
}
