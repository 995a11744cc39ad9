package released

import (
	"fmt"
	"go/token"
	"go/types"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
)

// typePrinter writes types as the generated program can name them, and collects the imports that this takes.
type typePrinter struct {
	imports map[string]string       // the name of each import, by its path
	aliases map[string]types.Object // a public alias of a type, by the type's marked name
}

// A marked name, such as <cloudpc/store>.Member, keeps its package's whole path until the import is chosen.
var markedName = regexp.MustCompile(`<([\w./-]+)>\.(\w+)`)

func markPackage(pkg *types.Package) string { return "<" + pkg.Path() + ">" }

func newTypePrinter(packages []*types.Package) *typePrinter {
	p := &typePrinter{imports: map[string]string{}, aliases: map[string]types.Object{}}
	for _, pkg := range packages {
		for _, name := range pkg.Scope().Names() {
			object, isType := pkg.Scope().Lookup(name).(*types.TypeName)
			if isType && object.Exported() && object.IsAlias() {
				target, _, _ := strings.Cut(types.TypeString(types.Unalias(object.Type()), markPackage), "[")
				p.aliases[target] = object
			}
		}
	}
	return p
}

// qualified returns a name as the program writes it, and imports its package.
func (p *typePrinter) qualified(importPath, name string) string {
	if p.imports[importPath] == "" {
		local := strings.ReplaceAll(path.Base(importPath), "-", "")
		if slices.Contains(slices.Collect(maps.Values(p.imports)), local) {
			local = fmt.Sprint(local, len(p.imports))
		}
		p.imports[importPath] = local
	}
	return p.imports[importPath] + "." + name
}

// nameable reports whether this package may write a name. Of the internal folders, it may import only the module's top one.
func nameable(importPath, name string) bool {
	return token.IsExported(name) && !strings.Contains(strings.TrimPrefix(importPath, "cloudpc/internal/"), "internal/")
}

// print returns a type's source, or nothing if the type holds a name that the program cannot write.
func (p *typePrinter) print(t types.Type) string {
	text := markedName.ReplaceAllStringFunc(types.TypeString(withoutParameterNames(t), markPackage), func(marked string) string {
		parts := markedName.FindStringSubmatch(marked)
		alias := p.aliases[marked]
		if alias == nil || nameable(parts[1], parts[2]) {
			return marked
		}
		return markPackage(alias.Pkg()) + "." + alias.Name()
	})
	for _, parts := range markedName.FindAllStringSubmatch(text, -1) {
		if !nameable(parts[1], parts[2]) {
			return ""
		}
	}
	return markedName.ReplaceAllStringFunc(text, func(marked string) string {
		parts := markedName.FindStringSubmatch(marked)
		return p.qualified(parts[1], parts[2])
	})
}

// withoutParameterNames shortens a function's type, since the names are no part of it.
func withoutParameterNames(t types.Type) types.Type {
	signature, ok := t.(*types.Signature)
	if !ok {
		return t
	}
	unnamed := func(tuple *types.Tuple) *types.Tuple {
		var list []*types.Var
		for v := range tuple.Variables() {
			list = append(list, types.NewParam(token.NoPos, nil, "", v.Type()))
		}
		return types.NewTuple(list...)
	}
	return types.NewSignatureType(nil, nil, nil, unnamed(signature.Params()), unnamed(signature.Results()), signature.Variadic())
}
