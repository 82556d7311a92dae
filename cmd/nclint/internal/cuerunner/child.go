package cuerunner

import (
	"bytes"
	"cmp"
	"context"
	"encoding/gob"
	"errors"
	"os"
	"os/exec"
	"strings"
)

var errMemory = errors.New("out of memory")

// A child is the parent's end of a process that answers one request at a time.
type child struct {
	process   *exec.Cmd
	requests  *gob.Encoder
	responses *gob.Decoder
	lastWords bytes.Buffer
}

func startChild() (*child, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	c := &child{process: exec.Command(self)}
	c.process.Env = append(os.Environ(), childVariable+"=1")
	c.process.Stderr = &c.lastWords
	stdin, err := c.process.StdinPipe()
	if err != nil {
		return nil, err
	}
	stdout, err := c.process.StdoutPipe()
	if err != nil {
		return nil, err
	}
	c.requests, c.responses = gob.NewEncoder(stdin), gob.NewDecoder(stdout)
	return c, c.process.Start()
}

// exchange waits for the answer until ctx is done. After an error the process is gone.
func (c *child) exchange(ctx context.Context, question request) (response, error) {
	kill := func() { _ = c.process.Process.Kill() } // It may have ended by itself.
	spare := context.AfterFunc(ctx, kill)
	var answer response
	err := c.requests.Encode(question)
	if err == nil {
		err = c.responses.Decode(&answer)
	}
	if spare() && err == nil {
		return answer, nil
	}
	kill()
	ending := c.process.Wait()
	reason, _, _ := strings.Cut(c.lastWords.String(), "\n")
	switch {
	case ctx.Err() != nil:
		return answer, ctx.Err()
	// The runtime ends with the same words if one allocation is refused.
	case strings.HasSuffix(reason, errMemory.Error()):
		return answer, errMemory
	case reason != "":
		return answer, errors.New(reason)
	default:
		return answer, cmp.Or(ending, err)
	}
}
