package cuedoc

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"cuelang.org/go/cue"
	"cuelang.org/go/cue/cuecontext"
	"cuelang.org/go/cue/errors"
	"cuelang.org/go/encoding/json"

	"nclint/schema/internal/source"
)

// unbounded is the fact that stands for +Inf. Being text, it fails every
// constraint on a number.
const unbounded = "unbounded"

// A Violation is a fact that a policy does not allow.
type Violation struct {
	Path   []string
	Reason string
	Excess float64
	Span   source.Span
}

// A judge tells the facts that break a policy from the policy's own mistakes,
// which go to the report.
type judge struct {
	walker
	facts      cue.Value
	violations []Violation
}

// Judge unifies a policy with facts in JSON.
func (s Schemas) Judge(name string, data, facts []byte, report *source.Report) ([]Violation, error) {
	p, policy := s.compilePolicy(name, data, report)
	if p == nil {
		return nil, nil
	}
	syntax, err := json.Extract("facts", facts)
	if err != nil {
		return nil, fmt.Errorf("reading the facts: %w", err)
	}
	j := judge{walker: walker{program: p}, facts: cuecontext.New().BuildExpr(syntax)}
	root := policy.Unify(j.facts)
	j.checkSections(root)
	for _, section := range sections {
		at := cue.MakePath(cue.Str(section))
		if section == networkSection {
			j.entry([]string{section}, root.LookupPath(at), j.facts.LookupPath(at))
		} else {
			j.section(section, root.LookupPath(at), j.facts.LookupPath(at))
		}
	}
	j.helpers(nil, root)
	if len(j.violations) > 0 {
		j.conditions(root)
	} else if !p.failed {
		// No error may pass for lack of a place.
		j.whole(nil, root)
	}
	return j.violations, nil
}

// conditions judges the comprehensions at the top of the policy, whose errors
// have no path.
func (j *judge) conditions(root cue.Value) {
	for _, err := range errors.Errors(root.Validate()) {
		if len(err.Path()) == 0 {
			j.conflict(nil, "", []errors.Error{err})
		}
	}
}

func (j *judge) section(name string, section, facts cue.Value) {
	if !section.Exists() {
		return
	}
	entries, err := section.Fields(cue.Optional(true))
	if err != nil {
		j.whole([]string{name}, section)
		return
	}
	for !j.failed && entries.Next() {
		key := entries.Selector().Unquoted()
		if given := facts.LookupPath(cue.MakePath(cue.Str(key))); given.Exists() {
			j.entry([]string{name, key}, entries.Value(), given)
		} else if entries.Selector().ConstraintType() != cue.OptionalConstraint {
			j.violations = append(j.violations, Violation{
				Path: []string{name, key}, Reason: "it is not in the spec", Span: j.locate(entries.Value(), j.main.Line(1)).key,
			})
		}
	}
	j.helpers([]string{name}, section)
}

func (j *judge) entry(path []string, entry, facts cue.Value) {
	// A field that is no fact would constrain nothing.
	for fields, err := entry.Fields(cue.Optional(true)); err == nil && fields.Next(); {
		if name := fields.Selector().Unquoted(); !facts.LookupPath(cue.MakePath(cue.Str(name))).Exists() {
			j.unknownField(name, fields.Value(), fieldNames(facts))
		}
	}
	if !j.failed && j.whole(path, entry) {
		j.helpers(path, entry)
	}
}

func fieldNames(value cue.Value) []string {
	var names []string
	for fields, err := value.Fields(); err == nil && fields.Next(); {
		names = append(names, fields.Selector().Unquoted())
	}
	return names
}

// whole judges a value and all that is in it, and says whether it is in order.
func (j *judge) whole(path []string, value cue.Value) bool {
	undecided := value.Validate(cue.Concrete(true))
	if undecided == nil {
		return true
	}
	conflicts := value.Validate()
	if conflicts == nil {
		j.undecided(undecided)
		return false
	}
	// The alternatives of a disjunction give several errors for one field.
	var fields []string
	byField := map[string][]errors.Error{}
	for _, err := range errors.Errors(conflicts) {
		var field string
		if at := err.Path(); len(at) > len(path) && len(path) > 0 && at[0] == path[0] {
			field = at[len(path)]
		}
		if byField[field] == nil {
			fields = append(fields, field)
		}
		byField[field] = append(byField[field], err)
	}
	for _, field := range fields {
		j.conflict(path, field, byField[field])
	}
	return false
}

// helpers judges hidden fields, which CUE lets stay undecided.
func (j *judge) helpers(path []string, value cue.Value) {
	for fields, err := value.Fields(cue.Hidden(true)); err == nil && fields.Next(); {
		if helper := fields.Value(); fields.Selector().LabelType() == cue.HiddenLabel && j.whole(path, helper) {
			j.helpers(path, helper)
		}
	}
}

func (j *judge) undecided(err error) {
	if list := errors.Errors(err); len(list) > 0 && !j.failed {
		j.fail(j.spanOfError(list[0], j.main.Line(1)), "the policy cannot be decided: "+describe(list[0]),
			"every field and condition must get a value from the facts; make a template a definition, such as #Limit: {hops: <=5, ...}")
	}
}

var (
	outOfBound = regexp.MustCompile(`\(out of bound (.+)\)$`)
	wrongType  = regexp.MustCompile(`mismatched types|invalid operand|cannot use `)
)

// conflict takes the errors of one field for a violation, unless they all say
// that no number, or no text, could ever be right there.
func (j *judge) conflict(path []string, field string, list []errors.Error) {
	// The heading of a disjunction's errors is followed by the errors.
	for len(list) > 1 && strings.HasSuffix(messageOf(list[0]), "errors in empty disjunction:") {
		list = list[1:]
	}
	violation := Violation{Path: path, Reason: messageOf(list[0]), Span: j.spanOfError(list[0], j.main.Line(1))}
	if violation.Reason == "field not allowed" {
		j.fail(violation.Span, "the policy shuts out facts that it does not name", "end each definition with ... to let them in")
		return
	}
	if !slices.ContainsFunc(list, blamesFact) {
		j.fail(violation.Span, "the policy cannot be decided: "+describe(list[0]),
			"facts are plain numbers in bits, seconds and bits per second; compare with <=, >= or ==")
		return
	}
	if at := list[0].Path(); len(at) > 2 && len(path) < 2 {
		violation.Reason = fmt.Sprintf("a further constraint cannot be judged while %s is at fault", strings.Join(at, "."))
	}
	var selectors []cue.Selector
	for _, name := range append(slices.Clip(path), field) {
		selectors = append(selectors, cue.Str(name))
	}
	if fact := j.facts.LookupPath(cue.MakePath(selectors...)); fact.Exists() && fact.Kind() != cue.StructKind {
		violation.Path = append(slices.Clip(path), field)
		violation.Reason, violation.Excess = explain(field, fact, violation.Reason)
	}
	j.violations = append(j.violations, violation)
}

// blamesFact is false for a clash of types, unless the fact is unbounded or not stated.
func blamesFact(err errors.Error) bool {
	message := messageOf(err)
	return !wrongType.MatchString(message) || strings.Contains(message, `"`+unbounded+`"`) || strings.Contains(message, "null")
}

// explain puts CUE's message about a fact in plain words, where it can.
func explain(field string, fact cue.Value, message string) (reason string, excess float64) {
	text, _ := fact.String()
	bound := outOfBound.FindStringSubmatch(message)
	switch {
	case fact.Kind() == cue.ListKind:
		return field + ": " + message, 0
	case fact.IsNull():
		return field + " is not stated", 0
	case text == unbounded:
		return field + " is " + unbounded, math.Inf(1)
	case bound != nil:
		if strings.HasPrefix(bound[1], "<") {
			excess, _ = fact.Float64()
		}
		return fmt.Sprintf("%s is %v, and must be %s", field, fact, bound[1]), excess
	case strings.HasPrefix(message, "conflicting values"):
		return fmt.Sprintf("%s is %v", field, fact), 0
	default:
		return fmt.Sprintf("%s is %v: %s", field, fact, message), 0
	}
}

// messageOf is describe without the path.
func messageOf(err errors.Error) string {
	return strings.TrimPrefix(describe(err), strings.Join(err.Path(), ".")+": ")
}
