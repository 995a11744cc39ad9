package chain

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"path/filepath"

	"cloudpc/internal/disk/durable"
	"cloudpc/internal/instant"
)

// ArchiveBatch is the most rows that one transaction moves to one archive file.
const ArchiveBatch = 2000

// Archive writes the leading rows that are older than cutoff to a file in dir, moves the chain's checkpoint past them,
// and returns them. The file is named after its first row, so a run that is repeated replaces it.
func Archive[Row any](key Key, c *Chain, rows []Row, linkOf func(*Row) Link, dir string, cutoff instant.Instant) ([]Row, error) {
	path := filepath.Join(dir, fmt.Sprintf("%012d.jsonl.gz", c.ArchivedSeq+1))
	var file bytes.Buffer
	zip := gzip.NewWriter(&file)
	count := 0
	for _, row := range rows {
		link := linkOf(&row)
		if link.CreatedAt >= cutoff {
			break
		}
		if link.MAC != key.sign(c.ArchivedMAC, link.Fields) {
			return nil, fmt.Errorf("%s: row %d fails its check, so it was not archived; run `cloudpc audit`", dir, c.ArchivedSeq+1)
		}
		if err := json.NewEncoder(zip).Encode(&row); err != nil {
			return nil, fmt.Errorf("encoding row %d for %s: %w", c.ArchivedSeq+1, path, err)
		}
		c.ArchivedSeq++
		c.ArchivedMAC = link.MAC
		count++
	}
	if count == 0 {
		return nil, nil
	}
	if err := zip.Close(); err != nil {
		return nil, fmt.Errorf("compressing %s: %w", path, err)
	}
	if err := durable.WriteFile(path, file.Bytes()); err != nil {
		return nil, fmt.Errorf("writing the archive: %w", err)
	}
	return rows[:count], nil
}
