package config

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/gofrs/flock"

	"cloudpc/internal/disk/durable"
	"cloudpc/internal/secret"
	"cloudpc/internal/userinput"
)

const minKeyLength = 32

func (c *Config) keys() map[string]*string {
	return map[string]*string{"JWT_SECRET_KEY": &c.JWTKey, masterKeyName: &c.MasterKey}
}

// StoredMode returns the mode that made the data folder, or "" if none has.
func (c *Config) StoredMode() Mode {
	mode, _ := os.ReadFile(c.Path("mode"))
	return Mode(strings.TrimSpace(string(mode)))
}

// ClaimDataDir makes the data folder if need be, and locks it against a second server until release is called.
func (c *Config) ClaimDataDir() (release func(), err error) {
	if err := os.MkdirAll(c.DataDir, 0o700); err != nil {
		return nil, fmt.Errorf("DATA_DIR: %w", err)
	}
	lock := flock.New(c.Path("lock"))
	locked, err := lock.TryLock()
	if err != nil {
		return nil, fmt.Errorf("DATA_DIR: %w", err)
	}
	if !locked {
		return nil, fmt.Errorf("DATA_DIR %s is in use by another cloudpc server", c.DataDir)
	}
	release = func() { _ = lock.Unlock() }
	switch stored := c.StoredMode(); stored {
	case c.Mode:
	case "":
		err = durable.WriteFile(c.Path("mode"), []byte(c.Mode+"\n"))
	default:
		err = fmt.Errorf("DATA_DIR %s holds the data of `cloudpc %s`; give `cloudpc %s` a folder of its own",
			c.DataDir, stored, c.Mode)
	}
	if err != nil {
		release()
		return nil, err
	}
	return release, nil
}

// DataDirClaimed reports whether a server is running on the data folder.
func (c *Config) DataDirClaimed() bool {
	if !c.holds("lock") {
		return false
	}
	lock := flock.New(c.Path("lock"))
	defer func() { _ = lock.Close() }()
	free, err := lock.TryRLock()
	return err == nil && !free
}

// usedMarker is the file that says that an installation has been served from the data folder. The mode and the keys
// cannot say so, because a first start that fails leaves them behind too.
const usedMarker = "installed"

// MarkDataDirUsed records that the database holds an installation, so that its loss is not taken for a first start.
func (c *Config) MarkDataDirUsed() error {
	if c.holds(usedMarker) {
		return nil
	}
	note := "This folder belongs to an installation, so cloudpc refuses to start a new one from it.\n"
	if err := durable.WriteFile(c.Path(usedMarker), []byte(note)); err != nil {
		return fmt.Errorf("DATA_DIR: %w", err)
	}
	return nil
}

// DataDirUsed reports whether an installation has been served from the data folder. The first release wrote no
// marker, but made Temporal's file and the archives only once it had a database.
func (c *Config) DataDirUsed() bool {
	return slices.ContainsFunc([]string{usedMarker, "temporal/*.db", "archive/admin-log", "archive/ledger"}, c.holds)
}

func (c *Config) holds(pattern string) bool {
	matches, _ := fs.Glob(os.DirFS(c.DataDir), pattern) // Only a malformed pattern is an error.
	return len(matches) > 0
}

// LoadKeys fills the keys that are not set from their files in the data folder. With create, it makes missing ones.
// Without, the installation exists, so a comment in the place of a missing key is what it was made with.
func (c *Config) LoadKeys(create bool) error {
	return errors.Join(c.loadKey(masterKeyName, &c.MasterKey, create), c.loadKey("JWT_SECRET_KEY", &c.JWTKey, create))
}

func (c *Config) loadKey(name string, key *string, create bool) error {
	if *key == "" && !create {
		*key = c.commentInPlaceOf(name)
	}
	if *key != "" {
		return nil
	}
	path := c.Path(strings.ToLower(name))
	raw, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) && create {
		raw = []byte(secret.Token(32) + "\n")
		err = durable.WriteFile(path, raw)
	}
	if err == nil {
		raw, err = userinput.Decode(raw)
	}
	if err != nil {
		return fmt.Errorf("%s is not set, and its file cannot be used: %w", name, err)
	}
	*key = userinput.Trim(string(raw))
	if len(*key) < minKeyLength {
		return fmt.Errorf("the key in %s must have at least %d characters", path, minKeyLength)
	}
	return nil
}
