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

// A policyCheck tells the facts that break a policy from the policy's own mistakes,
// which go to the report.
type policyCheck struct {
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
	c := policyCheck{walker: walker{program: p}, facts: cuecontext.New().BuildExpr(syntax)}
	root := policy.Unify(c.facts)
	c.checkSections(root)
	for _, section := range sections {
		at := cue.MakePath(cue.Str(section))
		if section == networkSection {
			c.entry([]string{section}, root.LookupPath(at), c.facts.LookupPath(at))
		} else {
			c.section(section, root.LookupPath(at), c.facts.LookupPath(at))
		}
	}
	c.helpers(nil, root)
	if len(c.violations) > 0 {
		c.conditions(root)
	} else if !p.failed {
		// No error may pass for lack of a place.
		c.whole(nil, root)
	}
	return c.violations, nil
}

// conditions checks the comprehensions at the top of the policy, whose errors
// have no path.
func (c *policyCheck) conditions(root cue.Value) {
	for _, err := range errors.Errors(root.Validate()) {
		if len(err.Path()) == 0 {
			c.conflict(nil, "", []errors.Error{err})
		}
	}
}

func (c *policyCheck) section(name string, section, facts cue.Value) {
	if !section.Exists() {
		return
	}
	entries, err := section.Fields(cue.Optional(true))
	if err != nil {
		c.whole([]string{name}, section)
		return
	}
	for !c.failed && entries.Next() {
		key := entries.Selector().Unquoted()
		if given := facts.LookupPath(cue.MakePath(cue.Str(key))); given.Exists() {
			c.entry([]string{name, key}, entries.Value(), given)
		} else if entries.Selector().ConstraintType() != cue.OptionalConstraint {
			c.violations = append(c.violations, Violation{
				Path: []string{name, key}, Reason: "it is not in the spec", Span: c.locate(entries.Value(), c.main.Line(1)).key,
			})
		}
	}
	c.helpers([]string{name}, section)
}

func (c *policyCheck) entry(path []string, entry, facts cue.Value) {
	// A field that is no fact would constrain nothing.
	for fields, err := entry.Fields(cue.Optional(true)); err == nil && fields.Next(); {
		if name := fields.Selector().Unquoted(); !facts.LookupPath(cue.MakePath(cue.Str(name))).Exists() {
			c.unknownField(name, fields.Value(), fieldNames(facts))
		}
	}
	if !c.failed && c.whole(path, entry) {
		c.helpers(path, entry)
	}
}

func fieldNames(value cue.Value) []string {
	var names []string
	for fields, err := value.Fields(); err == nil && fields.Next(); {
		names = append(names, fields.Selector().Unquoted())
	}
	return names
}

// whole checks a value and all that is in it, and says whether it is in order.
func (c *policyCheck) whole(path []string, value cue.Value) bool {
	undecided := value.Validate(cue.Concrete(true))
	if undecided == nil {
		return true
	}
	conflicts := value.Validate()
	if conflicts == nil {
		c.undecided(undecided)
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
		c.conflict(path, field, byField[field])
	}
	return false
}

// helpers checks hidden fields, which CUE lets stay undecided.
func (c *policyCheck) helpers(path []string, value cue.Value) {
	for fields, err := value.Fields(cue.Hidden(true)); err == nil && fields.Next(); {
		if helper := fields.Value(); fields.Selector().LabelType() == cue.HiddenLabel && c.whole(path, helper) {
			c.helpers(path, helper)
		}
	}
}

func (c *policyCheck) undecided(err error) {
	if list := errors.Errors(err); len(list) > 0 && !c.failed {
		c.fail(c.spanOfError(list[0], c.main.Line(1)), "the policy cannot be decided: "+c.shown(describe(list[0])),
			"every field and condition must get a value from the facts; make a template a definition, such as #Limit: {hops: <=5, ...}")
	}
}

var (
	outOfBound = regexp.MustCompile(`\(out of bound (.+)\)$`)
	wrongType  = regexp.MustCompile(`mismatched types|invalid operand|cannot use `)
)

// conflict takes the errors of one field for a violation, unless they all say
// that no number, or no text, could ever be right there.
func (c *policyCheck) conflict(path []string, field string, list []errors.Error) {
	// The heading of a disjunction's errors is followed by the errors.
	for len(list) > 1 && strings.HasSuffix(messageOf(list[0]), "errors in empty disjunction:") {
		list = list[1:]
	}
	violation := Violation{Path: path, Reason: messageOf(list[0]), Span: c.spanOfError(list[0], c.main.Line(1))}
	if violation.Reason == "field not allowed" {
		c.fail(violation.Span, "the policy shuts out facts that it does not name", "end each definition with ... to let them in")
		return
	}
	if !slices.ContainsFunc(list, blamesFact) {
		c.fail(violation.Span, "the policy cannot be decided: "+c.shown(describe(list[0])),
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
	if fact := c.facts.LookupPath(cue.MakePath(selectors...)); fact.Exists() && fact.Kind() != cue.StructKind {
		violation.Path = append(slices.Clip(path), field)
		violation.Reason, violation.Excess = explain(field, fact, violation.Reason)
	}
	c.violations = append(c.violations, violation)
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
