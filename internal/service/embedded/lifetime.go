package embedded

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/sync/errgroup"
)

// Lifetime says whether a server's data matters.
type Lifetime int

const (
	// Durable data survives a power cut.
	Durable Lifetime = iota
	// Scratch data is never synced to disk, and on Linux its Postgres dies with
	// the process that started it.
	Scratch
)

// fsync is the value of Postgres's setting of that name.
func (l Lifetime) fsync() string {
	if l == Scratch {
		return "off"
	}
	return "on"
}

// syncTree syncs many files at once, so that they share the disk's flushes. initdb
// would wait for each of a thousand in turn.
func syncTree(root string) error {
	var syncs errgroup.Group
	syncs.SetLimit(64)
	err := filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
		if err == nil {
			syncs.Go(func() error { return syncPath(path) })
		}
		return err
	})
	return errors.Join(err, syncs.Wait())
}

func syncPath(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	return errors.Join(file.Sync(), file.Close())
}
