package git

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
)

// readLimit is past the size at which a spec's reader refuses a file.
const readLimit = 65 << 20

var (
	errNotFetched = errors.New("this clone lacks it, and nclint fetches nothing; fetch it by showing it with git, or clone without --filter")
	errNotInLFS   = errors.New("it is in Git LFS, and nclint fetches nothing; run git lfs fetch for that revision")
)

// A blobReader is one process that gives any number of files.
type blobReader struct {
	process  *exec.Cmd
	requests io.WriteCloser
	answers  *bufio.Reader
}

// read gives the content of a file, by its hash.
func (r *repository) read(ctx context.Context, hash string) ([]byte, error) {
	if r.blobs == nil {
		blobs, err := startBlobReader(r.command(ctx, "cat-file", "--batch"))
		if err != nil {
			return nil, err
		}
		r.blobs = blobs
	}
	data, err := r.blobs.read(hash)
	if err != nil {
		// Some versions of git end when they may not fetch.
		r.close()
		return nil, cmp.Or(ctx.Err(), errNotFetched)
	}
	return r.followPointer(ctx, data)
}

func startBlobReader(process *exec.Cmd) (*blobReader, error) {
	requests, err := process.StdinPipe()
	if err != nil {
		return nil, err
	}
	answers, err := process.StdoutPipe()
	if err != nil {
		return nil, err
	}
	return &blobReader{process, requests, bufio.NewReader(answers)}, process.Start()
}

func (b *blobReader) read(hash string) ([]byte, error) {
	if _, err := fmt.Fprintln(b.requests, hash); err != nil {
		return nil, err
	}
	head, err := b.answers.ReadString('\n')
	if err != nil {
		return nil, err
	}
	var size int
	if _, err := fmt.Sscanf(head, hash+" blob %d", &size); err != nil {
		return nil, err
	}
	data := make([]byte, min(size, readLimit))
	if _, err := io.ReadFull(b.answers, data); err != nil {
		return nil, err
	}
	_, err = b.answers.Discard(size - len(data) + len("\n"))
	return data, err
}

func (r *repository) close() {
	if r.blobs != nil {
		_ = r.blobs.requests.Close()
		_ = r.blobs.process.Wait() // A failure has shown in read.
		r.blobs = nil
	}
}

// followPointer gives the file that a pointer of Git LFS stands for, and other
// data as it is. The filter of LFS would download it, so this reads its store.
func (r *repository) followPointer(ctx context.Context, data []byte) ([]byte, error) {
	match := regexp.MustCompile(`^version https://git-lfs\.github\.com/spec/v1\noid sha256:([0-9a-f]{64})\n`).FindSubmatch(data)
	if match == nil {
		return data, nil
	}
	folder, err := r.run(ctx, "rev-parse", "--git-common-dir")
	if err != nil {
		return nil, err
	}
	if !filepath.IsAbs(folder) {
		folder = filepath.Join(r.folder, folder)
	}
	hash := string(match[1])
	if data, err = readFile(filepath.Join(folder, "lfs", "objects", hash[:2], hash[2:4], hash)); err != nil {
		return nil, errNotInLFS
	}
	return data, nil
}

func readFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, readLimit))
}
