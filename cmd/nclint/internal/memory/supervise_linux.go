package memory

import (
	"bytes"
	"math"
	"os"
	"os/exec"
	"os/signal"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"
)

// stderrVariable marks the child, and holds the descriptor of the user's standard error.
const stderrVariable = "NCLINT_SUPERVISED_STDERR"

// Supervise runs the command in a child process if there is a ulimit on memory.
// One large allocation can pass such a limit at any time, and Go then ends the
// process with a dump that only another process can hold back.
//
// If ran is false, the caller is to do the work. Otherwise status is the child's,
// and err is set if it ran out of memory. Call it before any use of os.Stderr.
func Supervise() (status int, ran bool, err error) {
	if fd, err := strconv.Atoi(os.Getenv(stderrVariable)); err == nil {
		_ = os.Unsetenv(stderrVariable)
		unix.CloseOnExec(fd)
		// Descriptor 2 is left to the runtime, and must not be closed by a collection.
		runtimeStderr, os.Stderr = os.Stderr, os.NewFile(uintptr(fd), os.Stderr.Name())
		return 0, false, nil
	}
	caps := ulimits()
	if len(caps) == 0 {
		return 0, false, nil
	}
	var dump bytes.Buffer
	state := runChild(&dump)
	if state == nil {
		return 0, false, nil
	}
	if !state.Success() && ranOut(dump.Bytes()) {
		return state.ExitCode(), true, &ExhaustedError{strings.Join(caps, " or ")}
	}
	_, _ = dump.WriteTo(os.Stderr)
	if wait, ok := state.Sys().(syscall.WaitStatus); ok && wait.Signaled() {
		return 128 + int(wait.Signal()), true, nil
	}
	return state.ExitCode(), true, nil
}

var runtimeStderr *os.File //nolint:unused // It only keeps the file alive.

func ulimits() (caps []string) {
	add := func(resource int, name string) {
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) == nil && limit.Cur < math.MaxInt64 {
			caps = append(caps, describe(name, limit.Cur))
		}
	}
	add(unix.RLIMIT_DATA, "ulimit -d")
	add(unix.RLIMIT_AS, "ulimit -v")
	return caps
}

// runChild gives nil if the child cannot be started.
func runChild(dump *bytes.Buffer) *os.ProcessState {
	self, err := os.Executable()
	if err != nil {
		return nil
	}
	stderr, err := unix.Dup(unix.Stderr)
	if err != nil {
		return nil
	}
	defer func() { _ = unix.Close(stderr) }()
	child := &exec.Cmd{
		Path: self, Args: os.Args, Env: append(os.Environ(), stderrVariable+"="+strconv.Itoa(stderr)),
		Stdin: os.Stdin, Stdout: os.Stdout, Stderr: dump, SysProcAttr: &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL},
	}
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	defer close(signals)
	defer signal.Stop(signals)
	// Pdeathsig goes by the thread that started the child.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if child.Start() != nil {
		return nil
	}
	go func() {
		for received := range signals {
			_ = child.Process.Signal(received)
		}
	}()
	_ = child.Wait() // The state tells.
	return child.ProcessState
}

// ranOut knows the runtime's last words when it is refused memory.
func ranOut(dump []byte) bool {
	const (
		forHeap   = `fatal error: .*(out of memory|cannot allocate memory|failed to (allocate|reserve))`
		forThread = `runtime/cgo: (pthread_create failed|out of memory)`
		// The collector does not check that it got room for its queue.
		forQueue = `SIGSEGV: .*\n.*\n\ngoroutine 0 .*\nruntime\.(\(\*spanQueue\)|newSpanSPMC)`
	)
	return regexp.MustCompile(`(?m)^(` + forHeap + `|` + forThread + `|` + forQueue + `)`).Match(dump)
}
