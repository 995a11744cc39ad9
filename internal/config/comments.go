package config

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"strings"
)

// comments holds, by setting, the comment of each `NAME= # a comment`. Such a setting is unset, but the first release
// took the comment for its value, so an installation's data may be encrypted with one.
type comments map[string]string

const masterKeyName = "MASTER_ENCRYPTION_KEY"

// CommentKeyRemedy is how an installation stops depending on a comment as its master key.
const CommentKeyRemedy = "leave that comment exactly as it is, stop every server, and run `cloudpc admin rotate-key`"

var nameInText = regexp.MustCompile(`[A-Z][A-Z0-9_]+`)

// explain adds to an error about settings that some of them hold only a comment.
func (c comments) explain(err error) error {
	for _, name := range nameInText.FindAllString(err.Error(), -1) {
		switch {
		case c[name] == "":
		case name == masterKeyName:
			err = fmt.Errorf("%w; %s holds only a comment, and if the installation was made with that as its key, %s",
				err, name, CommentKeyRemedy)
		default:
			err = fmt.Errorf("%w; %s holds only a comment, which counts as unset", err, name)
		}
	}
	return err
}

// commentInPlaceOf returns the comment that the first release would have used as a key, unless the key has a file.
func (c *Config) commentInPlaceOf(keyName string) string {
	_, err := os.Stat(c.Path(strings.ToLower(keyName)))
	if len(c.comments[keyName]) < minKeyLength || !errors.Is(err, fs.ErrNotExist) {
		return ""
	}
	return c.comments[keyName]
}

// CommentAsMasterKey returns the comment that an existing installation must have been made with, since it has no
// other master key. It is empty if there is none.
func (c *Config) CommentAsMasterKey() string { return c.commentInPlaceOf(masterKeyName) }
