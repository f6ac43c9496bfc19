package sweep

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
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

type duration time.Duration

func (d *duration) UnmarshalText(text []byte) error {
	value, err := time.ParseDuration(string(text))
	*d = duration(value)
	if err != nil || value <= 0 || value > 365*24*time.Hour {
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
