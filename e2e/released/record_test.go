package released

import (
	"bytes"
	"flag"
	"fmt"
	"go/format"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

var (
	record = flag.String("record", "", "write the program of a release under this label, such as v2")
	source = flag.String("source", "../..", "the checkout whose names are recorded")
)

func TestRecordGoNames(t *testing.T) {
	if *record == "" {
		t.Skip("it only runs with -record")
	}
	packages := importablePackages(t)
	p := &program{typePrinter: newTypePrinter(packages)}
	for _, pkg := range packages {
		for _, name := range pkg.Scope().Names() {
			if token.IsExported(name) {
				require.NoError(t, p.use(pkg.Scope().Lookup(name)), "%s.%s", pkg.Path(), name)
			}
		}
	}

	var file bytes.Buffer
	fmt.Fprintf(&file, "// Code generated from release %s by TestRecordGoNames. DO NOT EDIT.\n\npackage released\n\nimport (\n", *record)
	p.imports["testing"] = "testing"
	p.imports["github.com/stretchr/testify/assert"] = "assert"
	for _, path := range slices.Sorted(maps.Keys(p.imports)) {
		fmt.Fprintf(&file, "%s %q\n", p.imports[path], path)
	}
	fmt.Fprintf(&file, ")\n\nfunc TestConstantsOf_%s(t *testing.T) {\n%s}\n\n%s", strings.ReplaceAll(*record, ".", "_"), &p.assertions, &p.declarations)
	text, err := format.Source(file.Bytes())
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(*record+"_test.go", text, 0o644))
}

// goList runs `go list` in the checkout, and returns the words that it prints.
func goList(t *testing.T, args ...string) []string {
	cmd := exec.Command("go", append([]string{"list"}, args...)...)
	cmd.Dir = *source
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	require.NoError(t, err)
	return strings.Fields(string(out))
}

// importablePackages reads the compiled form of every package that another module could import.
func importablePackages(t *testing.T) []*types.Package {
	paths := goList(t, "-f", `{{if and .GoFiles (ne .Name "main")}}{{.ImportPath}}{{end}}`, "./...")
	paths = slices.DeleteFunc(paths, func(path string) bool {
		return strings.Contains(path, "/internal/") || strings.Contains(path, "/node_modules/")
	})
	compiled := map[string]string{}
	for _, pair := range goList(t, append([]string{"-export", "-deps", "-f", "{{.ImportPath}}={{.Export}}"}, paths...)...) {
		path, file, _ := strings.Cut(pair, "=")
		compiled[path] = file
	}
	reader := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) })
	var packages []*types.Package
	for _, path := range paths {
		pkg, err := reader.Import(path)
		require.NoError(t, err)
		packages = append(packages, pkg)
	}
	return packages
}
