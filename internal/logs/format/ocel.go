package format

import (
	"bytes"
	"cmp"
	"io"
	"regexp"
	"slices"

	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/input"
	"github.com/fltl-lang/fltl/internal/logs/value"
)

var ocelFormat = Format{
	Name: "ocel", Title: "OCEL JSON", Extensions: []string{"jsonocel"}, Open: openOCEL,
	Event: "event", Clock: ocelTime, HasKeys: true, SharesLines: true,
	// The standard orders events by their times alone.
	IsUnordered: true,
	begins:      func(start []byte, _ *Request) bool { return ocelStart.Match(start) },
}

const ocelTime = "time"

// ocelStart has the keys that only OCEL has at the top, and the two that need a relationship to tell.
var ocelStart = regexp.MustCompile(`(?s)^\{\s*"(ocel:(global-[a-z]+|events|objects)"|(object|event)Types"\s*:\s*\[|` +
	`(objects|events)"\s*:\s*\[.*"(relationships"\s*:\s*\[\s*\{\s*"(objectId|qualifier)|objectTypes)"\s*:)`)

// ocelReader reads object-centric event logs, versions 1.0 and 2.0. An event has its attributes, and for
// each type of object the set of those that it refers to. The objects may come after the events, which then wait.
type ocelReader struct {
	*recordBuilder
	stream jsonStream
	emit   func(*Record) error

	objects     value.Texts
	typeOf      []*objectType // by the number of an object
	types       []*objectType
	hasObjects  bool
	hasEvents   bool
	waiting     []ocelEvent
	hasDangling bool // some event has an object that is not listed
}

type objectType struct {
	name string
	// Of the present event: its objects as a list, and the first of them.
	list, first []byte
	isPlural    bool
}

type ocelEvent struct {
	line     int
	id, text []byte
}

func openOCEL(in *input.Buffer, request *Request) (Reader, error) {
	return pull(in, func(emit func(*Record) error) error {
		r := &ocelReader{recordBuilder: newRecordBuilder(request), stream: jsonStream{in}, emit: emit}
		return r.stop(cmp.Or(r.document(), io.EOF))
	}), nil
}

func (r *ocelReader) document() error {
	if err := r.stream.members(r.section); err != nil {
		return err
	}
	if more, err := r.stream.nextDocument(); more || err != nil {
		return cmp.Or(err, fault.At(r.stream.Line, "an OCEL log is one JSON object, but more follows it"))
	}
	if !r.hasEvents {
		return fault.At(0, "this is no OCEL log: it has neither the key \"events\" nor \"ocel:events\"")
	}
	for _, event := range r.waiting {
		if err := r.readEvent(event); err != nil {
			return err
		}
	}
	return nil
}

func (r *ocelReader) section(key string) error {
	switch key {
	case "objectTypes":
		return r.entries(func(_ int, _, text []byte) error {
			name, _ := valueAt(text, "name")
			r.typeNamed(name)
			return nil
		})
	case "ocel:global-log":
		return r.globalLog()
	case "objects", "ocel:objects":
		r.hasObjects = true
		return r.entries(r.addObject)
	case "events", "ocel:events":
		r.hasEvents = true
		return r.entries(r.addEvent)
	}
	return r.skipSection()
}

// skipSection goes entry by entry, as all of them may not fit in a row.
func (r *ocelReader) skipSection() error {
	if kind, _ := r.stream.peek(); kind == '[' || kind == '{' {
		return r.entries(func(int, []byte, []byte) error { return nil })
	}
	return r.stream.skipValue()
}

// entries visits those of version 2.0's array, or of version 1.0's object, whose keys are their ids.
func (r *ocelReader) entries(visit func(line int, id, text []byte) error) error {
	take := func(id []byte) error {
		if _, err := r.stream.peek(); err != nil {
			return err
		}
		line := r.stream.Line
		text, err := r.stream.take()
		if err != nil {
			return err
		}
		return visit(line, id, text)
	}
	if kind, _ := r.stream.peek(); kind == '{' {
		return r.stream.members(func(id string) error { return take([]byte(id)) })
	}
	return r.stream.items(jsonArray, func() error { return take(nil) })
}

func (r *ocelReader) globalLog() error {
	return r.entries(func(_ int, key, text []byte) error {
		for _, name := range scalarsIn(text) {
			if string(key) == "ocel:object-types" {
				r.typeNamed(name)
			}
		}
		return nil
	})
}

func scalarsIn(array []byte) (scalars [][]byte) {
	j := &jsonText{data: array}
	j.elements(func() bool {
		scalar, ok := j.scalar()
		scalars = append(scalars, scalar)
		return ok
	})
	return scalars
}

func (r *ocelReader) typeNamed(name []byte) *objectType {
	index := slices.IndexFunc(r.types, func(t *objectType) bool { return t.name == string(name) })
	if index < 0 {
		index, r.types = len(r.types), append(r.types, &objectType{name: string(name)})
	}
	return r.types[index]
}

// eachField visits the members of an object, and passes over anything else.
func eachField(object []byte, visit func(key string, text []byte)) {
	j := &jsonText{data: object}
	j.members(func(rawKey []byte) bool {
		visit(string(unescaped(rawKey)), j.rawValue())
		return true
	})
}

// scalarOf returns nil for an object or an array.
func scalarOf(text []byte) []byte {
	scalar, _ := (&jsonText{data: text}).scalar()
	return scalar
}

func (r *ocelReader) addObject(line int, id, text []byte) error {
	var typeName []byte
	eachField(text, func(key string, text []byte) {
		switch key {
		case "id":
			id = scalarOf(text)
		case "type", "ocel:type":
			typeName = scalarOf(text)
		}
	})
	if len(id) == 0 || len(typeName) == 0 {
		return fault.At(line, "this object lacks its id or its type")
	}
	own, number := r.typeNamed(typeName), int(r.objects.Number(id))
	if number == len(r.typeOf) {
		r.typeOf = append(r.typeOf, own)
	}
	if r.typeOf[number] != own {
		return fault.At(line, "the object %s has two types, %s and %s",
			value.Quote(string(id)), value.Quote(r.typeOf[number].name), value.Quote(own.name))
	}
	return nil
}

func (r *ocelReader) addEvent(line int, id, text []byte) error {
	if r.hasObjects {
		return r.readEvent(ocelEvent{line, id, text})
	}
	r.waiting = append(r.waiting, ocelEvent{line, id, bytes.Clone(text)})
	return nil
}

// readEvent gives a name to the event's own fields first, then to its attributes and objects, and last to its id.
// For a set, objects come before attributes.
func (r *ocelReader) readEvent(event ocelEvent) error {
	r.begin(event.line)
	for _, t := range r.types {
		t.list, t.first, t.isPlural = append(t.list[:0], "[]"...), nil, false
	}
	var attributes, spare []keyed
	eachField(event.text, func(key string, text []byte) {
		switch key {
		case "type", "ocel:activity":
			r.set(r.use([]byte("event")), scalarOf(text), false)
			spare = append(spare, keyed{key, text})
		case "time", "ocel:timestamp":
			r.set(r.use([]byte(ocelTime)), scalarOf(text), false)
			spare = append(spare, keyed{key, text})
		case "id":
			event.id = scalarOf(text)
		case "ocel:vmap":
			eachField(text, func(name string, text []byte) { attributes = append(attributes, keyed{name, text}) })
		case "attributes":
			attributes = append(attributes, namedValues(text)...)
		case "ocel:omap":
			for _, id := range scalarsIn(text) {
				r.relate(id)
			}
		case "relationships":
			r.relateAll(text)
		}
	})
	r.offerObjects(true)
	r.offerValues(attributes, "attributes.")
	r.offerObjects(false)
	if !r.IsSurvey {
		r.offerValues(spare, "")
	}
	r.offer(pair{r.use([]byte("id")), event.id, false})
	record, err := r.end(nil)
	if err != nil {
		return err
	}
	return r.emit(record)
}

// namedValues reads a list of {"name": …, "value": …}.
func namedValues(list []byte) (all []keyed) {
	j := &jsonText{data: list}
	j.elements(func() bool {
		var k keyed
		eachField(j.rawValue(), func(key string, text []byte) {
			switch key {
			case "name":
				k.key = string(scalarOf(text))
			case "value":
				k.value = text
			}
		})
		all = append(all, k)
		return true
	})
	return all
}

func (r *ocelReader) relateAll(relationships []byte) {
	j := &jsonText{data: relationships}
	j.elements(func() bool {
		eachField(j.rawValue(), func(key string, text []byte) {
			if key == "objectId" {
				r.relate(scalarOf(text))
			}
		})
		return true
	})
}

func (r *ocelReader) relate(id []byte) {
	number := r.objects.Find(id)
	if number == value.NoText {
		if !r.hasDangling {
			r.hasDangling = true
			r.Remarks.Doubt(fault.OddValue, r.record.Line, "the event refers to the object %s, which the log does not list. "+
				"Such an object has no type, and is in no set. Add it to the objects", value.Quote(value.Displayed(id)))
		}
		return
	}
	t := r.typeOf[number]
	t.list, t.isPlural = value.AppendMember(t.list, id), t.isPlural || t.first != nil && !bytes.Equal(t.first, id)
	if t.first == nil {
		t.first = id
	}
}

// namesOf returns the columns of a value. The second is for when something else has the first.
func (r *ocelReader) namesOf(name, prefix string) []string {
	switch {
	case prefix == "":
		return []string{name}
	case r.IsSurvey && (name == "event" || name == ocelTime):
		return []string{prefix + name}
	case r.IsSurvey:
		return []string{name}
	}
	return []string{name, prefix + name}
}

// offerValues takes JSON.
func (r *ocelReader) offerValues(values []keyed, prefix string) {
	for _, k := range values {
		for _, name := range r.namesOf(k.key, prefix) {
			use := r.use([]byte(name))
			if !r.isGiven(use) && len(k.value) > 0 {
				r.value(&jsonText{data: k.value}, use, []byte(name), 0)
			}
		}
	}
}

// offerObjects also lets a text read a type of which no event has several objects.
func (r *ocelReader) offerObjects(toSets bool) {
	for _, t := range r.types {
		for _, name := range r.namesOf(t.name, "objects.") {
			use := r.use([]byte(name))
			if r.IsSurvey && !toSets {
				r.record.addSet(name)
			}
			for _, column := range use.columns {
				if r.Wanted.All[column].IsSet == toSets {
					r.offerObjectsTo(column, t)
				}
			}
		}
	}
}

func (r *ocelReader) offerObjectsTo(column int, t *objectType) {
	switch c := r.Wanted.All[column]; {
	case r.given[column] != notGiven || column == r.Wanted.Time:
	case c.IsSet:
		r.setColumn(column, similarly, t.list, false)
	case t.isPlural:
		r.err = fault.At(r.record.Line, "this event has several objects of the type %s, and so no one value; %s",
			value.Quote(t.name), columns.ReadAsSet)
	default:
		r.setColumn(column, similarly, t.first, false)
	}
}
