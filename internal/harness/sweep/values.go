package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"netsynth/internal/harness/record"
)

// A list may also be written as its one value.
type list[T any] []T

func (l *list[T]) UnmarshalTOML(data any) error {
	items, isList := data.([]any)
	if !isList {
		items = []any{data}
	}
	for _, item := range items {
		value, ok := item.(T)
		if !ok {
			return fmt.Errorf("%#v is not of type %T", item, value)
		}
		*l = append(*l, value)
	}
	return nil
}

func (l list[T]) or(value T) []T {
	if len(l) == 0 {
		return []T{value}
	}
	return l
}

// factors is a list of numbers, whole or not.
type factors []float64

func (f *factors) UnmarshalTOML(data any) error {
	var items list[any]
	_ = items.UnmarshalTOML(data) // anything is an any
	for _, item := range items {
		factor, err := strconv.ParseFloat(fmt.Sprint(item), 64)
		if err != nil || factor == 0 {
			return fmt.Errorf("%#v is not a factor above 0", item)
		}
		*f = append(*f, factor)
	}
	return nil
}

const longestLimit = 365 * 24 * time.Hour

type duration time.Duration

func (d *duration) UnmarshalText(text []byte) error {
	value, err := time.ParseDuration(string(text))
	*d = duration(value)
	if err != nil || value <= 0 || value > longestLimit {
		return fmt.Errorf(`%q is not a time such as "30s" or "5m"`, text)
	}
	return nil
}

type size int64

var sizePattern = regexp.MustCompile(`^([0-9.]{1,9}) ?([KMGT])(i?)B$`)

func (s *size) UnmarshalText(text []byte) error {
	bad := fmt.Errorf(`%q is not a size such as "500MiB" or "4GiB"`, text)
	match := sizePattern.FindStringSubmatch(string(text))
	if match == nil {
		return bad
	}
	amount, err := strconv.ParseFloat(match[1], 64)
	for range 1 + strings.Index("KMGT", match[2]) {
		amount *= 1000 + 24*float64(len(match[3]))
	}
	*s = size(amount)
	if err != nil || amount < 1 || amount > 1<<60 {
		return bad
	}
	return nil
}

// An axis is a setting. Written as a list, even of one value, it becomes a part of each run's name.
type axis[T any] struct {
	values []T
	listed bool
}

// single is the zero value unless the setting is one value.
func (a axis[T]) single() (value T) {
	if a.listed || len(a.values) == 0 {
		return value
	}
	return a.values[0]
}

func (a *axis[T]) UnmarshalTOML(data any) error {
	_, a.listed = data.([]any)
	var items list[any]
	_ = items.UnmarshalTOML(data) // anything is an any
	for i, item := range items {
		if whole, isWhole := item.(int64); isWhole && reflect.TypeFor[T]().Kind() == reflect.Float64 {
			items[i] = float64(whole)
		}
	}
	return cmp.Or((*list[T])(&a.values).UnmarshalTOML([]any(items)), checkDistinct(items))
}

func checkDistinct[T any](items []T) error {
	seen := map[string]bool{}
	for _, item := range items {
		if seen[fmt.Sprint(item)] {
			return fmt.Errorf("%v is listed twice", item)
		}
		seen[fmt.Sprint(item)] = true
	}
	if len(items) == 0 {
		return errors.New("the list is empty")
	}
	return nil
}

// stepSets are sets of dw's steps, each sorted and joined by "+", or record.NoStep. In a spec, a set may also be a list.
type stepSets []string

func (s *stepSets) UnmarshalTOML(data any) error {
	var items list[any]
	_ = items.UnmarshalTOML(data) // anything is an any
	for _, item := range items {
		var names list[string]
		if err := names.UnmarshalTOML(item); err != nil {
			return err
		}
		steps := slices.Compact(slices.Sorted(slices.Values(splitSteps(strings.Join(names, "+")))))
		*s = append(*s, cmp.Or(strings.Join(steps, "+"), record.NoStep))
	}
	return checkDistinct(*s)
}

func splitSteps(joined string) []string {
	steps := strings.FieldsFunc(joined, func(r rune) bool { return strings.ContainsRune("+, ", r) })
	return slices.DeleteFunc(steps, func(step string) bool { return step == record.NoStep || step == "none" })
}
