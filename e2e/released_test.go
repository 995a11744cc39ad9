package e2e

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// nameList is part of what a program may rely on: the names under each heading. Its file has one line for each
// heading, such as "cloudpc serve: --role".
type nameList map[string][]string

func (l nameList) add(heading string, names ...string) { l[heading] = append(l[heading], names...) }

func (l nameList) text() string {
	var text strings.Builder
	for _, heading := range slices.Sorted(maps.Keys(l)) {
		names := slices.Compact(slices.Sorted(slices.Values(l[heading])))
		fmt.Fprintln(&text, strings.Join(append([]string{heading + ":"}, names...), " "))
	}
	return text.String()
}

func parseNameList(text string) nameList {
	l := nameList{}
	for line := range strings.Lines(text) {
		heading, names, _ := strings.Cut(line, ":")
		l.add(heading, strings.Fields(names)...)
	}
	return l
}

// requiredSuffix ends a heading that lists what a caller must send. Such a list may shrink, but not grow.
const requiredSuffix = " requires"

// breaks describes each way in which the current list breaks a program that was written against the released one.
func breaks(released, current nameList) []string {
	var found []string
	for _, heading := range slices.Sorted(maps.Keys(released)) {
		names, exists := current[heading]
		switch {
		case strings.HasSuffix(heading, requiredSuffix):
			for _, name := range without(names, released[heading]) {
				found = append(found, fmt.Sprintf("%s %s, and did not before", heading, name))
			}
		case !exists:
			found = append(found, heading+" is lost")
		default:
			for _, name := range without(released[heading], names) {
				found = append(found, fmt.Sprintf("%s has lost %s", heading, name))
			}
		}
	}
	return found
}

func without(names, others []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return slices.Contains(others, name) })
}

// releaseFolder holds what was recorded of the release with a label.
func releaseFolder(label string) string { return filepath.Join("testdata", "releases", label) }

// releaseFiles returns the path of one file of each release.
func releaseFiles(t testing.TB, name string) []string {
	t.Helper()
	folders, err := filepath.Glob(releaseFolder("*"))
	require.NoError(t, err)
	require.NotEmpty(t, folders, "no release has been recorded")
	var paths []string
	for _, folder := range folders {
		paths = append(paths, filepath.Join(folder, name))
	}
	return paths
}

// recordFile writes one file of the release that -record names.
func recordFile(t testing.TB, name string, content []byte) {
	t.Helper()
	require.NoError(t, os.MkdirAll(releaseFolder(*record), 0o755))
	require.NoError(t, os.WriteFile(filepath.Join(releaseFolder(*record), name), content, 0o644))
}

// assertNoneLost compares a list with that of each release. With -record, it first saves the list as a release's.
func assertNoneLost(t *testing.T, file string, current nameList) {
	t.Helper()
	if *record != "" {
		recordFile(t, file, []byte(current.text()))
	}
	for _, path := range releaseFiles(t, file) {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		for _, problem := range breaks(parseNameList(string(text)), current) {
			t.Errorf("%s: %s", path, problem)
		}
	}
}

func TestReleasedListsAllowAdditionsAndNameEachLoss(t *testing.T) {
	t.Parallel()
	released := parseNameList("GET /a reply: id:integer name:string\nGET /a requires: id\nGET /b:\n")
	assert.Empty(t, breaks(released, parseNameList(released.text())))
	assert.Empty(t, breaks(released, parseNameList("GET /a reply: id:integer name:string new:string\nGET /a requires:\nGET /b:\nGET /c requires: id\n")))
	assert.Equal(t,
		[]string{"GET /a reply has lost id:integer", "GET /a requires name, and did not before", "GET /b is lost"},
		breaks(released, parseNameList("GET /a reply: id:string name:string\nGET /a requires: id name\n")))
}
