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
	folder := b.TempDir()
	binary := filepath.Join(folder, "nclint")
	if output, err := exec.CommandContext(b.Context(), "go", "build", "-o", binary, "nclint/cmd/nclint").CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, output)
	}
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

// measure reports the median time and the highest peak of memory.
func measure(b *testing.B, binary string, args ...string) {
	b.Helper()
	var times []time.Duration
	peakKiB := int64(0)
	for b.Loop() {
		cmd := exec.CommandContext(b.Context(), binary, args...)
		started := time.Now()
		// Findings give check the status 1.
		if err := cmd.Run(); err != nil && (args[0] != "check" || cmd.ProcessState.ExitCode() != 1) {
			b.Fatal(err)
		}
		times = append(times, time.Since(started))
		peakKiB = max(peakKiB, int64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)) //nolint:unconvert // It is narrower on 32-bit systems.
	}
	slices.Sort(times)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(times[len(times)/2].Seconds()*1000, "ms")
	b.ReportMetric(float64(peakKiB)/1024, "MiB")
}
