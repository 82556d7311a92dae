package diff

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"nclint/schema"
)

// An inputReader turns parts of a network into inputs. It goes by their types,
// so that a new field of the schema is compared without a word here.
type inputReader struct{ network *schema.Network }

func (r inputReader) read(v reflect.Value, rule fieldRule) *input {
	switch v.Kind() {
	case reflect.Pointer:
		if v.IsNil() {
			return nil
		}
		return r.read(v.Elem(), rule)
	case reflect.Struct:
		if q, ok := reflect.TypeAssert[schema.Quantity](v); ok {
			return &input{text: q.String(), meaning: strconv.FormatFloat(q.Value, 'g', -1, 64)}
		}
		return r.structure(v)
	case reflect.Slice, reflect.Array:
		return r.list(v, rule)
	case reflect.Map:
		return r.mapping(v, rule)
	case reflect.Int:
		if rule.values != "" && rule.values != plainNumber {
			return word(nameOf(r.network, schema.Entry{Kind: rule.values, Index: int(v.Int())}))
		}
	case reflect.String:
		if v.Len() == 0 {
			return nil
		}
	}
	return word(fmt.Sprint(v))
}

func (r inputReader) structure(v reflect.Value) *input {
	whole := &input{form: mapping}
	for _, field := range inputFieldsOf(v.Type()) {
		switch value := r.read(v.Field(field.index), field.fieldRule); {
		case value == nil, value.form == mapping && len(value.parts) == 0:
		case field.spliced && len(value.parts) == 1:
			whole.parts = append(whole.parts, value.parts[0].input.parts...)
		default:
			whole.parts = append(whole.parts, part{field.name, value})
		}
	}
	return whole
}

func (r inputReader) keyed(v reflect.Value, rule fieldRule) *input {
	whole := &input{form: mapping}
	for k := range v.Len() {
		fields := r.read(v.Index(k), rule).parts
		whole.parts = append(whole.parts, part{fields[0].input.text, &input{form: mapping, parts: fields[1:]}})
	}
	slices.SortFunc(whole.parts, func(a, b part) int { return strings.Compare(a.name, b.name) })
	return whole
}

func (r inputReader) list(v reflect.Value, rule fieldRule) *input {
	if v.Len() == 0 {
		return nil
	}
	if rule.values == route {
		return r.route(v.Interface().([]int))
	}
	if kind := v.Type().Elem().Kind(); kind == reflect.Int || kind == reflect.String {
		return r.words(v, rule)
	}
	if rule.keyed {
		return r.keyed(v, rule)
	}
	whole := &input{form: list}
	if rule.unordered {
		whole.form = set
	}
	for k := range v.Len() {
		whole.parts = append(whole.parts, part{"[" + strconv.Itoa(k) + "]", r.read(v.Index(k), rule)})
	}
	return whole
}

// words gives a list of names or numbers as one scalar, which reads better than its changed items would.
func (r inputReader) words(v reflect.Value, rule fieldRule) *input {
	var words []string
	for _, item := range v.Seq2() {
		words = append(words, r.read(item, rule).String())
	}
	if rule.unordered {
		slices.Sort(words)
	}
	return wordList(words)
}

func wordList(words []string) *input { return word("[" + strings.Join(words, ", ") + "]") }

func (r inputReader) route(servers []int) *input {
	var names []string
	for k, j := range servers {
		server := &r.network.Servers[j]
		if server.Port == nil {
			names = append(names, server.Name)
			continue
		}
		if k == 0 || r.network.BusOf(servers[k-1]) != nil {
			names = append(names, r.network.Nodes[server.Port.From].Name)
		}
		if bus := r.network.BusOf(j); bus != nil {
			names = append(names, bus.Name)
			continue
		}
		names = append(names, r.network.Nodes[server.Port.To].Name)
	}
	return wordList(names)
}

func (r inputReader) mapping(v reflect.Value, rule fieldRule) *input {
	whole := &input{form: mapping}
	for key, value := range v.Seq2() {
		name := r.read(key, fieldRule{values: rule.keys}).String()
		whole.parts = append(whole.parts, part{name, r.read(value, rule)})
	}
	slices.SortFunc(whole.parts, func(a, b part) int { return cmp.Compare(a.name, b.name) })
	return whole
}
