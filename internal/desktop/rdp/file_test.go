package rdp

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func lines(file []byte) []string {
	return strings.FieldsFunc(string(file), func(r rune) bool { return strings.ContainsRune("\r\n\x00\v\f\u0085\u2028\u2029", r) })
}

func TestFileNamesTheDesktopAndNoPassword(t *testing.T) {
	file := File("203.0.113.7", 3389, "administrator")
	assert.Subset(t, lines(file), []string{"full address:s:203.0.113.7:3389", "username:s:administrator"})
	assert.NotContains(t, string(file), "password")
	for _, line := range lines(file) {
		assert.Regexp(t, `^[a-z ]+:(s:.+|i:\d+)$`, line)
	}
}

func TestFileBracketsAnIPv6Address(t *testing.T) {
	assert.Contains(t, lines(File("2001:db8::1", 3390, "u")), "full address:s:[2001:db8::1]:3390")
}

func TestFileTakesNoSettingFromItsValues(t *testing.T) {
	plain := lines(File("host", 3389, "user"))
	for _, end := range []string{"\r\n", "\n", "\r", "\x00", "\v", "\f", "\u0085", "\u2028", "\u2029"} {
		got := lines(File("host"+end+"drivestoredirect:s:*", 3389, "user"+end+"alternate shell:s:calc"))
		assert.Equal(t, plain[2:], got[2:], "%q", end)
	}
}
