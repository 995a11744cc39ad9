// Package pdftest reads PDF files in tests, with poppler.
package pdftest

import (
	"bytes"
	"os"
	"os/exec"
	"testing"

	"github.com/stretchr/testify/require"
)

// Run gives a PDF to one of poppler's programs. Without the program the test is skipped, or fails under CI.
func Run(t *testing.T, file []byte, program string, args ...string) []byte {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil && os.Getenv("CI") != "true" {
		t.Skipf("%s (Debian: poppler-utils) is not installed", program)
	}
	cmd := exec.CommandContext(t.Context(), program, args...) //nolint:gosec // Tests name the program.
	cmd.Stdin = bytes.NewReader(file)
	out, err := cmd.Output()
	require.NoError(t, err)
	return out
}

// Text returns the text of a PDF, with a form feed after each page.
func Text(t *testing.T, file []byte) string {
	t.Helper()
	return string(Run(t, file, "pdftotext", "-layout", "-", "-"))
}
