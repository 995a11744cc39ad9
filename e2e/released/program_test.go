package released

import (
	"bytes"
	"fmt"
	"go/types"
	"slices"
	"strings"
)

// program is the generated source that uses a release's names.
type program struct {
	*typePrinter
	declarations bytes.Buffer // The compiler checks these.
	assertions   bytes.Buffer // These check the values of constants.
}

func (p *program) line(format string, args ...any) {
	fmt.Fprintf(&p.declarations, format+"\n", args...)
}

// use writes the uses of one exported name.
func (p *program) use(object types.Object) error {
	name := p.qualified(object.Pkg().Path(), object.Name())
	if constant, ok := object.(*types.Const); ok {
		p.useConstant(name, constant)
		return nil
	}
	if _, ok := object.(*types.Var); ok {
		p.useAs(types.NewPointer(object.Type()), "&"+name)
		return nil
	}
	t, arguments, err := instantiate(object.Type())
	if err != nil {
		return fmt.Errorf("choosing type arguments: %w", err)
	}
	if _, ok := object.(*types.Func); ok {
		p.useAs(t, name+arguments)
		return nil
	}
	p.useType(name+arguments, t)
	return nil
}

// instantiate gives a generic type or function string for each type argument, and leaves any other as it is.
func instantiate(t types.Type) (instance types.Type, arguments string, err error) {
	generic, ok := t.(interface{ TypeParams() *types.TypeParamList })
	if !ok || generic.TypeParams().Len() == 0 {
		return t, "", nil
	}
	n := generic.TypeParams().Len()
	instance, err = types.Instantiate(nil, t, slices.Repeat([]types.Type{types.Typ[types.String]}, n), true)
	return instance, "[" + strings.Join(slices.Repeat([]string{"string"}, n), ", ") + "]", err
}

// useAs requires an expression to have a type. If the program cannot name that type, the expression need only exist.
func (p *program) useAs(t types.Type, expression string) {
	p.line("var _ %s = %s", p.print(t), expression)
}

func (p *program) useConstant(name string, constant *types.Const) {
	p.line("const _ = %s", name)
	want := fmt.Sprintf("%s(%s)", p.print(types.Default(constant.Type())), constant.Val().ExactString())
	fmt.Fprintf(&p.assertions, "assert.Equal(t, %s, %s, %q)\n", want, name, name)
}

func (p *program) useType(name string, t types.Type) {
	p.line("\nfunc _() {\nvar v %s\n_ = &v", name)
	switch underlying := t.Underlying().(type) {
	case *types.Struct:
		p.useFields(name, t, underlying)
	case *types.Interface:
		// Whatever implemented it must still do so.
		p.line("v = (%s)(nil)", p.print(underlying))
	default:
		p.line("_ = (*%s)(&v)", p.print(underlying))
	}
	p.useMethods(name, t)
	p.line("}\n")
}

// useFields uses each field that a selector reaches, and then the struct's own fields as the keys of a literal.
func (p *program) useFields(name string, t types.Type, fields *types.Struct) {
	var keys []string
	for _, fieldName := range exportedFieldNames(fields) {
		object, path, _ := types.LookupFieldOrMethod(t, true, nil, fieldName)
		field, ok := object.(*types.Var)
		if !ok {
			continue // The selector is ambiguous, or a method hides the field.
		}
		p.useAs(types.NewPointer(field.Type()), "&v."+fieldName)
		if len(path) == 1 {
			keys = append(keys, fieldName+": v."+fieldName)
		}
	}
	p.line("_ = %s{%s}", name, strings.Join(keys, ", "))
}

// exportedFieldNames includes the fields of embedded structs, at any depth.
func exportedFieldNames(fields *types.Struct) []string {
	var names []string
	for field := range fields.Fields() {
		if field.Exported() {
			names = append(names, field.Name())
		}
		if !field.Embedded() {
			continue
		}
		t := field.Type().Underlying()
		if pointer, ok := t.(*types.Pointer); ok {
			t = pointer.Elem().Underlying()
		}
		if embedded, ok := t.(*types.Struct); ok {
			names = append(names, exportedFieldNames(embedded)...)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// useMethods uses each method, promoted ones too, through the value if that has it and otherwise through the pointer.
func (p *program) useMethods(name string, t types.Type) {
	ofValue := types.NewMethodSet(t)
	for method := range ofValue.Methods() {
		if method.Obj().Exported() {
			p.useAs(method.Type(), "v."+method.Obj().Name())
			p.line("_ = %s.%s", name, method.Obj().Name())
		}
	}
	for method := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		if method.Obj().Exported() && ofValue.Lookup(nil, method.Obj().Name()) == nil {
			p.useAs(method.Type(), "v."+method.Obj().Name())
		}
	}
}
