package compat

import (
	"fmt"
	"go/types"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

// internalMark stands for the package of an internal type, which is free to move.
const internalMark = "internal."

// listing is an exported API as facts. A type goes by its public name, wherever it is declared.
type listing struct {
	public    facts
	reachable facts // the members of internal types that the API hands out
	aliases   facts // the public names of internal types

	module string
	names  map[*types.TypeName]string
}

func isInternal(path string) bool { return strings.Contains(path+"/", "/internal/") }

func list(t *testing.T, folder string) *listing {
	config := &packages.Config{Dir: folder, Mode: packages.NeedName | packages.NeedTypes | packages.NeedModule}
	all, err := packages.Load(config, "./...")
	must(t, err)
	all = slices.DeleteFunc(all, func(p *packages.Package) bool { return p.Name == "main" || isInternal(p.PkgPath) })
	if packages.PrintErrors(all) > 0 {
		t.Fatal("the packages do not compile")
	}
	l := &listing{
		public: facts{}, reachable: facts{}, aliases: facts{},
		module: all[0].Module.Path, names: map[*types.TypeName]string{},
	}
	var objects []types.Object
	for _, p := range all {
		for _, name := range p.Types.Scope().Names() {
			object := p.Types.Scope().Lookup(name)
			if object.Exported() {
				objects = append(objects, object)
				l.publish(object)
			}
		}
	}
	for _, object := range objects {
		l.object(object)
	}
	return l
}

func (l *listing) isOurs(p *types.Package) bool {
	return p != nil && strings.HasPrefix(p.Path()+"/", l.module+"/")
}

func (l *listing) qualified(object types.Object) string {
	return strings.TrimPrefix(object.Pkg().Path(), l.module+"/") + "." + object.Name()
}

// publish names a type after its declaration, or after the first alias of it if that cannot be seen.
func (l *listing) publish(object types.Object) {
	_, isType := object.(*types.TypeName)
	named, isNamed := types.Unalias(object.Type()).(*types.Named)
	if !isType || !isNamed || !l.isOurs(named.Obj().Pkg()) {
		return
	}
	target := named.Obj()
	hidden := isInternal(target.Pkg().Path())
	if hidden {
		l.aliases.add("type", l.qualified(object))
	}
	if target == object || (hidden || !target.Exported()) && l.names[target] == "" {
		l.names[target] = l.qualified(object)
	}
}

func (l *listing) object(object types.Object) {
	name := l.qualified(object)
	switch object := object.(type) {
	case *types.Const:
		l.public.add("const", name, l.spell(object.Type()), "=", object.Val().ExactString())
	case *types.Var:
		l.public.add("var", name, l.spell(object.Type()))
	case *types.Func:
		l.public.add("func", name, l.spell(object.Type()))
	case *types.TypeName:
		l.public.add("type", name)
		named, isNamed := types.Unalias(object.Type()).(*types.Named)
		if isNamed && l.names[named.Obj()] == name {
			l.members(l.public, name, named)
		} else {
			l.public.add("type", name, "=", l.spell(object.Type()))
		}
	}
}

func (l *listing) members(into facts, name string, named *types.Named) {
	if named.TypeParams() != nil {
		into.add("type", name, "takes", l.constraints(named.TypeParams()))
	}
	if types.Comparable(named) {
		into.add("type", name, "is comparable")
	}
	structure, isStruct := named.Underlying().(*types.Struct)
	if isStruct {
		l.fields(into, name, named, structure, map[*types.Struct]bool{})
	} else {
		// An interface is one fact, since a further method would break those who implement it.
		into.add("type", name, "is", l.spell(named.Underlying()))
	}
	for receiver, typ := range map[string]types.Type{name: named, "*" + name: types.NewPointer(named)} {
		for method := range types.NewMethodSet(typ).Methods() {
			if method.Obj().Exported() {
				into.add("method", receiver, method.Obj().Name(), l.spell(method.Type()))
			}
		}
	}
}

// fields lists what can be selected, and which of that a literal can name.
func (l *listing) fields(into facts, name string, owner *types.Named, structure *types.Struct, seen map[*types.Struct]bool) {
	seen[structure] = true
	for field := range structure.Fields() {
		selected, path, _ := types.LookupFieldOrMethod(owner, true, nil, field.Name())
		if field.Exported() && selected == field {
			into.add("field", name, field.Name(), l.spell(field.Type()))
			if len(path) == 1 {
				into.add("key", name, field.Name())
			}
		}
		typ := field.Type().Underlying()
		if pointer, isPointer := typ.(*types.Pointer); isPointer {
			typ = pointer.Elem().Underlying()
		}
		inner, isStruct := typ.(*types.Struct)
		if field.Embedded() && isStruct && !seen[inner] {
			l.fields(into, name, owner, inner, seen)
		}
	}
}

// nameOf also lists the members of a type that has no public name, when it is first met.
func (l *listing) nameOf(named *types.Named) string {
	object := named.Obj()
	switch {
	case object.Pkg() == nil:
		return object.Name()
	case l.names[object] != "":
	case !l.isOurs(object.Pkg()):
		return l.qualified(object)
	case isInternal(object.Pkg().Path()):
		l.names[object] = internalMark + object.Name()
		l.members(l.reachable, l.names[object], named.Origin())
	default:
		l.names[object] = l.qualified(object)
		l.members(l.public, l.names[object], named.Origin())
	}
	return l.names[object]
}

// spell writes a type without aliases and the names of parameters.
func (l *listing) spell(typ types.Type) string {
	var parts []string
	switch typ := types.Unalias(typ).(type) {
	case *types.Named:
		for argument := range typ.TypeArgs().Types() {
			parts = append(parts, "["+l.spell(argument)+"]")
		}
		return l.nameOf(typ) + strings.Join(parts, "")
	case *types.Pointer:
		return "*" + l.spell(typ.Elem())
	case *types.Slice:
		return "[]" + l.spell(typ.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", typ.Len(), l.spell(typ.Elem()))
	case *types.Map:
		return "map[" + l.spell(typ.Key()) + "]" + l.spell(typ.Elem())
	case *types.Chan:
		return [...]string{"chan ", "chan<- ", "<-chan "}[typ.Dir()] + l.spell(typ.Elem())
	case *types.Signature:
		return "func" + l.constraints(typ.TypeParams()) + l.tuple(typ.Params(), typ.Variadic()) + l.tuple(typ.Results(), false)
	case *types.Struct:
		for field := range typ.Fields() {
			parts = append(parts, field.Name()+" "+l.spell(field.Type()))
		}
		return "struct{" + strings.Join(parts, "; ") + "}"
	case *types.Interface:
		for method := range typ.Methods() {
			parts = append(parts, method.Name()+" "+l.spell(method.Type()))
		}
		for embedded := range typ.EmbeddedTypes() {
			if !typ.IsMethodSet() {
				parts = append(parts, l.spell(embedded))
			}
		}
		return "interface{" + strings.Join(parts, "; ") + "}"
	case *types.Union:
		for term := range typ.Terms() {
			parts = append(parts, map[bool]string{true: "~"}[term.Tilde()]+l.spell(term.Type()))
		}
		return strings.Join(parts, " | ")
	case *types.TypeParam:
		return fmt.Sprint("$", typ.Index())
	case *types.Basic:
		return types.Typ[typ.Kind()].Name()
	default:
		return typ.String()
	}
}

func (l *listing) constraints(parameters *types.TypeParamList) (text string) {
	for parameter := range parameters.TypeParams() {
		text += "[" + l.spell(parameter.Constraint()) + "]"
	}
	return text
}

func (l *listing) tuple(tuple *types.Tuple, variadic bool) string {
	var parts []string
	for variable := range tuple.Variables() {
		parts = append(parts, l.spell(variable.Type()))
	}
	if variadic {
		parts[len(parts)-1] += "..."
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// exposures returns what is new since a release and gives away an internal type.
func (l *listing) exposures(released facts) (found []string) {
	for _, fact := range l.public.without(released) {
		if l.aliases[fact] || strings.Contains(fact, internalMark) {
			found = append(found, fact)
		}
	}
	return found
}
