package bench

import (
	"bufio"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"syscall"
	"testing"
	"time"
)

func BenchmarkProcess(b *testing.B) {
	folder, binary := b.TempDir(), build(b, "nclint/cmd/nclint")
	both := func(b *testing.B, spec string) {
		b.Run("analyze", func(b *testing.B) { measure(b, binary, "analyze", spec) })
		b.Run("check", func(b *testing.B) { measure(b, binary, "check", spec) })
	}
	for _, network := range []struct {
		name  string
		write func(io.Writer, int)
		size  int
	}{
		{"ring", ring, 10}, {"torus", torus, 1000}, {"torus", torus, 10_000}, {"torus", torus, 100_000},
		{"fifo-torus", fifoTorus, 1000}, {"fifo-torus", fifoTorus, 10_000}, {"fifo-torus", fifoTorus, 100_000},
		{"ring", ring, 200}, {"full-ring", fullRing, 800}, {"tandem", tandem, 5000}, {"one-server", oneServer, 20_000},
		{"scheduled-tree", scheduled(asTree, 0), 1000}, {"scheduled-mesh", scheduled(asMesh, 0), 1000}, {"scheduled-ring", scheduled(asRing, 0), 1000},
		{"moved-tree", scheduled(asTree, -100), 1000}, {"moved-ring", scheduled(asRing, 100), 1000}, {"untimed-mesh", untimed, 1000},
	} {
		b.Run(fmt.Sprint(network.name, "-", network.size), func(b *testing.B) {
			both(b, save(b, filepath.Join(folder, "spec.nc.yaml"), network.write, network.size))
		})
	}
	b.Run("500-files/check", func(b *testing.B) {
		many := b.TempDir()
		for k := range 500 {
			save(b, filepath.Join(many, fmt.Sprint(k, ".nc.yaml")), ring, 5+k%10)
		}
		measure(b, binary, "check", many)
	})
	for _, spec := range flag.Args() {
		b.Run(filepath.Base(spec), func(b *testing.B) { both(b, spec) })
	}
}

// BenchmarkFix is for the specs that -args names, which fix must be able to mend.
func BenchmarkFix(b *testing.B) {
	binary := build(b, "nclint/cmd/nclint")
	for _, spec := range append(flag.Args(), "../../../../examples/failing/cell.nc.yaml") {
		b.Run(filepath.Base(spec), func(b *testing.B) { measure(b, binary, "fix", spec) })
	}
}

// scheduled has 50 switches and background, and may have one busy port's gates out of place.
func scheduled(layout layout, moved int) func(io.Writer, int) {
	return func(w io.Writer, flows int) {
		s := newSchedule(1, layout, 50, flows)
		if s.background = true; moved != 0 {
			s = s.moving("s0->s1", moved)
		}
		s.write(w)
	}
}

func untimed(w io.Writer, flows int) { newSchedule(1, asMesh, 50, flows).writeUntimed(w) }

func save(b *testing.B, path string, write func(io.Writer, int), size int) string {
	b.Helper()
	file, err := os.Create(path)
	if err != nil {
		b.Fatal(err)
	}
	buffered := bufio.NewWriter(file)
	write(buffered, size)
	if err := errors.Join(buffered.Flush(), file.Close()); err != nil {
		b.Fatal(err)
	}
	return path
}

func build(b *testing.B, pkg string) (binary string) {
	b.Helper()
	binary = filepath.Join(b.TempDir(), filepath.Base(pkg))
	if output, err := exec.CommandContext(b.Context(), "go", "build", "-o", binary, pkg).CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, output)
	}
	return binary
}

// measure reports the median time and the highest peak of memory.
func measure(b *testing.B, command ...string) {
	b.Helper()
	var all runs
	for b.Loop() {
		all.add(b, command, command[1] == "check")
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(all.wall), "ms")
	b.ReportMetric(float64(all.peakKiB)/1024, "MiB")
}

// runs are those of one command.
type runs struct {
	wall, cpu []time.Duration
	peakKiB   int64
}

// add runs a command once more. If it mayFind, the status 1 is no failure.
func (r *runs) add(b *testing.B, command []string, mayFind bool) {
	b.Helper()
	cmd := exec.CommandContext(b.Context(), command[0], command[1:]...)
	started := time.Now()
	if err := cmd.Run(); err != nil && (!mayFind || cmd.ProcessState.ExitCode() != 1) {
		b.Fatal(err)
	}
	state := cmd.ProcessState
	r.wall, r.cpu = append(r.wall, time.Since(started)), append(r.cpu, state.UserTime()+state.SystemTime())
	r.peakKiB = max(r.peakKiB, int64(state.SysUsage().(*syscall.Rusage).Maxrss)) //nolint:unconvert // It is narrower on 32-bit systems.
}

// median is in milliseconds.
func median(times []time.Duration) float64 {
	slices.Sort(times)
	return times[len(times)/2].Seconds() * 1000
}
