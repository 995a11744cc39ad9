// Package backup reads and writes the backup archive: a gzipped tar of manifest.json, a SQLite snapshot of the
// database (whichever kind that is), and files of the data folder under their own names.
package backup

import (
	"archive/tar"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"cloudpc/internal/instant"
)

// The names of the files that every archive holds.
const (
	Database     = "cloudpc.db"
	manifestName = "manifest.json"
)

const format = 1

// Manifest says what an archive is.
type Manifest struct {
	Format  int             `json:"format"`
	Version string          `json:"version"`
	Mode    string          `json:"mode"`
	TakenAt instant.Instant `json:"taken_at"` // just before the snapshot
}

// Write makes the archive at path, readable by its owner only. It appears whole or not at all. files maps
// names in the archive to files or folders; those that do not exist are left out.
func Write(path string, m Manifest, files map[string]string) error {
	file, err := os.CreateTemp(filepath.Dir(path), ".backup-*")
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(file.Name()) }()
	zip, _ := gzip.NewWriterLevel(file, gzip.BestSpeed)
	archive := tar.NewWriter(zip)
	m.Format = format
	err = addManifest(archive, m)
	for name, source := range files {
		err = errors.Join(err, addFiles(archive, name, source))
	}
	if err := errors.Join(err, archive.Close(), zip.Close(), file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), path)
}

func addManifest(archive *tar.Writer, m Manifest) error {
	manifest, err := json.Marshal(m)
	if err != nil {
		return err
	}
	header := &tar.Header{Name: manifestName, Mode: 0o600, Size: int64(len(manifest)), ModTime: time.Now()}
	if err := archive.WriteHeader(header); err != nil {
		return err
	}
	_, err = archive.Write(manifest)
	return err
}

// addFiles adds a file, or every file in a folder, under name. Hidden files are left out, because they are drafts
// that are still being written.
func addFiles(archive *tar.Writer, name, source string) error {
	return filepath.WalkDir(source, func(path string, entry fs.DirEntry, err error) error {
		if errors.Is(err, fs.ErrNotExist) || (err == nil && (entry.IsDir() || entry.Name()[0] == '.')) {
			return nil
		}
		if err != nil {
			return err
		}
		file, err := os.Open(path) //nolint:gosec // Only the server's own user can write in its data folder.
		if err != nil {
			return err
		}
		defer func() { _ = file.Close() }()
		info, err := file.Stat()
		if err != nil {
			return err
		}
		header := &tar.Header{
			Name:    name + filepath.ToSlash(path[len(source):]),
			Mode:    0o600,
			Size:    info.Size(),
			ModTime: info.ModTime(),
		}
		if err := archive.WriteHeader(header); err != nil {
			return err
		}
		_, err = io.Copy(archive, file)
		return err
	})
}

// Extract unpacks an archive into an empty folder, and checks that it is whole.
func Extract(path, dir string) (m Manifest, err error) {
	file, err := os.Open(path)
	if err != nil {
		return m, err
	}
	defer func() { _ = file.Close() }()
	notOurs := fmt.Errorf("%s is not a cloudpc backup", path)
	zip, err := gzip.NewReader(file)
	if err != nil {
		return m, notOurs
	}
	archive := tar.NewReader(zip)
	first, err := archive.Next()
	if err != nil || first.Name != manifestName {
		return m, notOurs
	}
	err = json.NewDecoder(archive).Decode(&m)
	if err != nil || m.Format < 1 {
		return m, notOurs
	}
	if m.Format > format {
		return m, fmt.Errorf("%s was made by a newer cloudpc (%s); upgrade first", path, m.Version)
	}
	err = extractAll(archive, dir)
	if err == nil {
		_, err = io.Copy(io.Discard, zip) //nolint:gosec // Reading to the end checks gzip's checksum.
	}
	if err == nil {
		_, err = os.Stat(filepath.Join(dir, Database))
	}
	if err != nil {
		return m, fmt.Errorf("%s cannot be unpacked: %w", path, err)
	}
	return m, nil
}

func extractAll(archive *tar.Reader, dir string) error {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer func() { _ = root.Close() }()
	for {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if err := root.MkdirAll(filepath.Dir(header.Name), 0o700); err != nil {
			return err
		}
		file, err := root.OpenFile(header.Name, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600)
		if err != nil {
			return err
		}
		_, err = io.Copy(file, archive) //nolint:gosec // The operator's own backup, which has no size limit.
		if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
			return err
		}
	}
}
