package store

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// inspectSources visits every node of the store's own code, with the folder of its package.
func inspectSources(t *testing.T, visit func(folder string, node ast.Node)) {
	err := filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".go" || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		if err != nil {
			return err
		}
		for node := range ast.Preorder(file) {
			visit(filepath.ToSlash(filepath.Dir(path)), node)
		}
		return nil
	})
	require.NoError(t, err)
}

func stringValue(node ast.Node) string {
	literal, ok := node.(*ast.BasicLit)
	if !ok || literal.Kind != token.STRING {
		return ""
	}
	return must(strconv.Unquote(literal.Value))
}

func calledName(call *ast.CallExpr) string {
	switch function := call.Fun.(type) {
	case *ast.SelectorExpr:
		return function.Sel.Name
	case *ast.Ident:
		return function.Name
	}
	return ""
}

var writingStatement = regexp.MustCompile(`(?:INSERT INTO|UPDATE|DELETE FROM) ([a-z_]+)`)

// tablesWrittenBy finds the tables in a statement's text, or among the arguments of Insert or Save.
func tablesWrittenBy(node ast.Node) (tables []string) {
	for _, match := range writingStatement.FindAllStringSubmatch(stringValue(node), -1) {
		tables = append(tables, match[1])
	}
	call, ok := node.(*ast.CallExpr)
	if ok && (calledName(call) == "Insert" || calledName(call) == "Save") {
		for _, argument := range call.Args {
			tables = append(tables, stringValue(argument))
		}
	}
	return tables
}

func TestEachTableHasOnePackageThatWritesIt(t *testing.T) {
	writers := map[string]map[string]bool{}
	for _, migration := range must(filepath.Glob("../schema/*.sql")) {
		for _, match := range regexp.MustCompile(`CREATE TABLE (\w+)`).FindAllSubmatch(must(os.ReadFile(migration)), -1) {
			writers[string(match[1])] = map[string]bool{}
		}
	}
	require.NotEmpty(t, writers)
	inspectSources(t, func(folder string, node ast.Node) {
		for _, table := range tablesWrittenBy(node) {
			if writers[table] != nil {
				writers[table][folder] = true
			}
		}
	})
	for table, folders := range writers {
		assert.Len(t, slices.Collect(maps.Keys(folders)), 1, "the packages that write %s", table)
	}
	assert.Equal(t, map[string]bool{"internal/wallet": true}, writers["ledger"])
}

// A wallet that was changed without its PCs would leave their warnings and dead-man switches behind.
func TestOnlyFleetLocksAWallet(t *testing.T) {
	var folders []string
	inspectSources(t, func(folder string, node ast.Node) {
		selector, ok := node.(*ast.SelectorExpr)
		if !ok || selector.Sel.Name != "Change" {
			return
		}
		if qualifier, ok := selector.X.(*ast.Ident); ok && qualifier.Name == "wallet" {
			folders = append(folders, folder)
		}
	})
	assert.Equal(t, []string{"fleet"}, folders)
}
