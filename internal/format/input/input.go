// Package input opens the files that users bring, and tells their formats apart
// by content. Every error is, or joins several of, [model.InputError].
package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/tripd/tripd/internal/format/benchmark"
	"github.com/tripd/tripd/internal/format/sheet"
	"github.com/tripd/tripd/internal/text/charset"
	"github.com/tripd/tripd/model"
)

// MaxBytes is the size of the largest file.
const MaxBytes = 256 << 20

// Kind is a family of formats.
type Kind string

// The kinds. Text that is nothing else counts as a sheet.
const (
	JSON      Kind = "JSON"
	Benchmark Kind = "Solomon or VRPLIB"
	Sheet     Kind = "CSV or xlsx"
)

// File is a file that has been read but not yet parsed.
type File struct {
	Name string
	Kind Kind
	// data is plain text, unless the file is a workbook.
	data     []byte
	workbook bool
	// opened keeps a workbook for its next reading.
	opened *sheet.Workbook
}

// Open reads the file at path.
func Open(path string) (*File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, refuse(path, err)
	}
	defer file.Close()
	var size int64
	if info, err := file.Stat(); err == nil {
		size = info.Size()
	}
	return read(path, file, size)
}

// Read is [Open] for a stream, which messages call by the given name.
func Read(name string, r io.Reader) (*File, error) { return read(name, r, 0) }

var errTooLarge = fmt.Errorf("is too large; the limit is %d MiB", MaxBytes>>20)

func read(name string, r io.Reader, size int64) (*File, error) {
	if size > MaxBytes {
		return nil, refuse(name, errTooLarge)
	}
	buffer := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	if _, err := buffer.ReadFrom(io.LimitReader(r, MaxBytes+1)); err != nil {
		return nil, refuse(name, err)
	}
	f := &File{Name: name, Kind: Sheet, data: buffer.Bytes()}
	if err := f.recognise(); err != nil {
		return nil, refuse(name, err)
	}
	return f, nil
}

func (f *File) recognise() (err error) {
	switch {
	case len(f.data) > MaxBytes:
		return errTooLarge
	case bytes.HasPrefix(f.data, []byte("PK\x03\x04")):
		f.workbook = true
		return nil
	case bytes.HasPrefix(f.data, []byte("\xd0\xcf\x11\xe0")):
		return errors.New("is an old .xls workbook, or has a password; save it as a plain .xlsx or as CSV")
	case bytes.HasPrefix(f.data, []byte("\x1f\x8b")):
		return errors.New("is compressed with gzip; unpack it first")
	}
	if f.data, err = charset.Decode(f.data); errors.Is(err, charset.ErrNotText) {
		return fmt.Errorf("%w; tripd reads JSON, CSV, xlsx, Solomon and VRPLIB files", err)
	} else if err != nil {
		return err
	}
	switch text := bytes.TrimSpace(f.data); {
	case len(text) == 0:
		return errors.New("is empty")
	case text[0] == '{', text[0] == '[', bytes.HasPrefix(text, []byte("//")):
		f.Kind = JSON
	case benchmark.Recognise(text):
		f.Kind = Benchmark
	}
	return nil
}

func refuse(name string, err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return &model.InputError{Where: name, Cause: err.Error()}
}

// Benchmark parses a file of that kind.
func (f *File) Benchmark(opt benchmark.Options) (*model.Problem, error) {
	return benchmark.Read(f.Name, string(f.data), opt)
}

// Sheet parses a file of that kind. Its bad orders come back rejected; a caller
// that wants all or nothing asks [sheet.Contents.Err]. Contents that come with
// an error tell only of the columns.
func (f *File) Sheet(day sheet.Day) (*sheet.Contents, error) {
	if !f.workbook {
		return sheet.ReadCSV(f.Name, string(f.data), day)
	}
	if f.opened == nil {
		var err error
		if f.opened, err = sheet.OpenWorkbook(f.Name, f.data); err != nil {
			return nil, err
		}
	}
	return f.opened.Read(day)
}
