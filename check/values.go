package check

import (
	"encoding"
	"errors"
	"fmt"
	"log/slog"
	"math/big"
	"reflect"
	"strconv"
	"time"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/value"
	"github.com/fltl-lang/fltl/internal/monitor/live"
)

// encoder turns Go's values into those of the rules. It is immutable.
type encoder struct {
	*live.Layout
	events map[string]int
}

func newEncoder(layout *live.Layout) encoder {
	e := encoder{layout, map[string]int{}}
	for index, name := range layout.Events {
		e.events[name] = index
	}
	return e
}

func (c encoder) encode(event Event) (*live.Event, error) {
	name, isDeclared := c.events[event.Name]
	if !isDeclared {
		name, isDeclared = c.events[logic.Unnamed]
	}
	if !isDeclared {
		return nil, fmt.Errorf("the event %s is not declared; add it to the `events` line, or end that line with `...` to allow any other event",
			value.Quote(event.Name))
	}
	e := c.NewEvent(name)
	e.Case = live.Case{Key: event.Case, Name: event.Case}
	for _, attribute := range c.Order.Attributes {
		given := plain(event.Data[attribute.Name])
		if attribute.Type == logic.ClockType && !event.Time.IsZero() {
			given = event.Time
		}
		if err := c.set(e, attribute, given); err != nil {
			return nil, fmt.Errorf("%s is %s, which is %w", value.Quote(attribute.Name), value.Quote(fmt.Sprint(given)), err)
		}
	}
	for _, flag := range c.Flags {
		word := textOf(plain(event.Data[flag]))
		isSet, isTruth := value.Truth([]byte(word))
		if !isTruth {
			return nil, fmt.Errorf("the flag %s is %s, which is neither true nor false", value.Quote(flag), value.Quote(word))
		}
		if isSet {
			e.Texts[c.Index(flag)] = live.FlagSet
		}
	}
	if c.Order.Clock == "" {
		e.Time = decimal.Number{}
	}
	return e, nil
}

func (c encoder) set(e *live.Event, attribute logic.Attribute, given any) (err error) {
	index := c.Index(attribute.Name)
	switch {
	case given == nil || given == "":
	case attribute.Type == logic.TextType:
		e.Texts[index] = textOf(given)
	case attribute.Type == logic.SetType:
		e.Texts[index], err = setOf(given)
	default:
		var number decimal.Number
		number, err = numberOf(given)
		e.SetNumber(index, number)
	}
	return err
}

// plain follows a pointer that has no text of its own, but takes one to a struct for its address: two equal structs may be two things.
func plain(given any) any {
	if valuer, hasValue := given.(slog.LogValuer); hasValue {
		given = slog.AnyValue(valuer).Resolve().Any()
	}
	pointer := reflect.ValueOf(given)
	switch {
	case pointer.Kind() != reflect.Pointer:
		return given
	case pointer.IsNil():
		return nil
	}
	switch given.(type) {
	case *time.Time, *time.Duration:
	case fmt.Stringer, error, encoding.TextMarshaler:
		return given
	}
	if _, isTime := given.(*time.Time); !isTime && pointer.Elem().Kind() == reflect.Struct {
		return fmt.Sprintf("%p", given)
	}
	return plain(pointer.Elem().Interface())
}

func textOf(given any) string {
	var text string
	switch v := given.(type) {
	case nil:
	case string:
		text = v
	case []byte:
		text = string(v)
	case float64:
		// JSON makes a float of an id, which fmt would write with an exponent.
		text = strconv.FormatFloat(v, 'f', -1, 64)
	case float32:
		text = strconv.FormatFloat(float64(v), 'f', -1, 32)
	case time.Time:
		text = v.UTC().Format(time.RFC3339Nano)
	default:
		text = fmt.Sprint(given)
	}
	return value.Displayed([]byte(text))
}

func setOf(given any) (string, error) {
	var members []string
	add := func(member reflect.Value) {
		if inner := plain(member.Interface()); inner != nil {
			members = append(members, textOf(inner))
		}
	}
	switch list := reflect.ValueOf(given); list.Kind() {
	case reflect.Slice, reflect.Array:
		for _, member := range list.Seq2() {
			add(member)
		}
	case reflect.Map:
		for member, isIn := range list.Seq2() {
			if isIn.Kind() != reflect.Bool || isIn.Bool() {
				add(member)
			}
		}
	default:
		return "", errors.New("not a set; give a slice")
	}
	return logic.SetOf(members...), nil
}

func secondsOf(moment time.Time) decimal.Number {
	return decimal.FromSeconds(moment.Unix(), moment.Nanosecond())
}

var errNoNumber = errors.New("not a number or a time")

func numberOf(given any) (decimal.Number, error) {
	switch v := given.(type) {
	case time.Time:
		if v.IsZero() {
			return decimal.NoNumber, nil
		}
		return secondsOf(v), nil
	case time.Duration:
		return decimal.FromDigits(v.Nanoseconds(), 9), nil
	case *big.Rat:
		if _, isDecimal := v.FloatPrec(); !isDecimal {
			return decimal.NoNumber, errors.New("not a decimal")
		}
		return decimal.FromRat(new(big.Rat).Set(v)), nil
	}
	switch number := reflect.ValueOf(given); {
	case number.CanInt():
		return decimal.FromSeconds(number.Int(), 0), nil
	case number.CanUint():
		return parseNumber(strconv.FormatUint(number.Uint(), 10))
	case number.CanFloat():
		// The shortest decimal for it, so 0.1 is a tenth.
		return parseNumber(strconv.FormatFloat(number.Float(), 'g', -1, number.Type().Bits()))
	}
	return parseNumber(textOf(given))
}

func parseNumber(text string) (decimal.Number, error) {
	if text == "" {
		return decimal.NoNumber, nil
	}
	if number, err := decimal.Parse(text); err == nil {
		return decimal.FromRat(number), nil
	}
	if moment, err := time.Parse(time.RFC3339Nano, text); err == nil {
		return secondsOf(moment), nil
	}
	return decimal.NoNumber, errNoNumber
}
