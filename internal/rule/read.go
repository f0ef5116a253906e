package rule

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"coresim/internal/input"
	"coresim/internal/notation"
	"coresim/internal/tree"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/tcap"
)

const maxWeight = 1_000_000

// Read returns the rules of a list. What is wrong with them goes to the value's problems.
func Read(list input.Value, reader notation.Reader) []*Rule {
	if list.Is("none") {
		return nil
	}
	return (&draft{reader: reader}).readRules(list, ruleKeys)
}

// draft is a rule while its keys are read.
type draft struct {
	*Rule
	reader   notation.Reader
	on       []*gsmmap.Operation // those of the outermost rule
	asked    *gsmmap.Operation   // the last that was invoked inside the dialogue
	isReply  bool                // match is about the result of asked
	answerBy string              // the key that gave the answer
}

// The keys of a rule, of an item of its replies, and of an item of its mix. They refer to each other.
var ruleKeys, replyKeys, mixKeys input.Table[*draft]

func init() {
	actions := slices.Concat(stepKeys(), answerKeys)
	ruleKeys = slices.Concat(operationKeys, conditionKeys, actions)
	replyKeys = slices.Concat(conditionKeys, actions)
	mixKeys = slices.Concat(actions, input.Table[*draft]{
		input.Optional("weight", "its share of the mix", func(d *draft, v input.Value) { d.Weight = v.Int(0, maxWeight) }),
	})
}

func (d *draft) readRules(list input.Value, keys input.Table[*draft]) []*Rule {
	return input.Each(list.Items(), func(v input.Value) *Rule {
		inner := &draft{Rule: &Rule{Every: 1, Weight: 1}, reader: d.reader, on: d.on, asked: d.asked, isReply: d.asked != nil}
		keys.Decode(v, inner)
		return inner.Rule
	})
}

var operationKeys = input.Table[*draft]{
	input.Optional("on", "the operations that it is for", (*draft).readOperations),
	input.Optional("version", "the MAP versions that it is for", func(d *draft, v input.Value) {
		d.Versions = input.Each(v.Words(), readVersion)
	}),
	input.Optional("from", "the nodes whose operations it is for", func(d *draft, v input.Value) { d.From = d.readParties(v) }),
	input.Optional("subscriber", "the subscribers that it is for", func(d *draft, v input.Value) { d.Subscriber = d.readParties(v) }),
}

var conditionKeys = input.Table[*draft]{
	input.Optional("match", "the fields that it asks for", (*draft).readMatch),
	input.Optional("every", "N, to apply to every Nth operation that fits", func(d *draft, v input.Value) { d.Every = v.Int(1, math.MaxInt32) }),
	input.Optional("times", "how often it applies at most", func(d *draft, v input.Value) { d.Times = v.Int(1, math.MaxInt32) }),
}

func stepKeys() input.Table[*draft] {
	return input.Table[*draft]{
		input.Optional("delay", "how long it waits first", func(d *draft, v input.Value) { d.Delay = v.Duration() }),
		input.Optional("invoke", "what it invokes inside the dialogue before it answers", func(d *draft, v input.Value) {
			d.Invoke = input.Each(v.Items(), func(v input.Value) *Invoke {
				invoke := d.readInvoke(v, invokeKeys)
				d.checkCarried(v, invoke.Operation)
				d.asked = invoke.Operation
				return invoke
			})
		}),
		input.Optional("replies", "rules for the result of the last invoke", func(d *draft, v input.Value) {
			if d.Invoke == nil {
				v.Errorf(`there is no "invoke" to reply to`)
			} else if d.asked != nil {
				d.Replies = d.readRules(v, replyKeys)
			}
		}),
		input.Optional("mix", "ways to go on, of which chance picks one by weight", func(d *draft, v input.Value) {
			d.Mix = d.readRules(v, mixKeys)
			if !slices.ContainsFunc(d.Mix, func(r *Rule) bool { return r.Weight > 0 }) {
				v.Errorf("it needs an item whose weight is above 0")
			} else if d.Replies != nil {
				v.Errorf(`a rule has either "replies" or a "mix"; put one inside an item of the other`)
			}
		}),
		input.Optional("later", "what it invokes afterwards, in new dialogues", func(d *draft, v input.Value) {
			d.Later = input.Each(v.Items(), func(v input.Value) *Invoke { return d.readInvoke(v, laterKeys) })
		}),
	}
}

func readVersion(v input.Value) gsmmap.Version {
	return gsmmap.Version(v.Int(1, int(gsmmap.NewestVersion)))
}

// successor is what has become of an operation that only the older versions have.
type successor struct {
	codes []gsmmap.OpCode
	last  gsmmap.Version
}

var successors = map[string]successor{
	"forwardSM":                       {[]gsmmap.OpCode{gsmmap.OpMOForwardSM, gsmmap.OpMTForwardSM}, 2},
	"sendParameters":                  {[]gsmmap.OpCode{gsmmap.OpSendAuthenticationInfo, gsmmap.OpSendIdentification, gsmmap.OpRestoreData}, 1},
	"processUnstructuredSS-Data":      {[]gsmmap.OpCode{gsmmap.OpProcessUnstructuredSSRequest}, 1},
	"noteSubscriberPresent":           {[]gsmmap.OpCode{gsmmap.OpReadyForSM}, 1},
	"alertServiceCentreWithoutResult": {[]gsmmap.OpCode{gsmmap.OpAlertServiceCentre}, 1},
}

func (d *draft) readOperations(list input.Value) {
	if list.Is("*") || list.Is("any") {
		return
	}
	if len(list.Words()) == 0 {
		list.Errorf("name an operation, or leave the key out for any")
	}
	for _, v := range list.Words() {
		op, err := notation.Operation(v.Word())
		if err != nil {
			v.Errorf("%v", err)
			d.on = []*gsmmap.Operation{} // nothing more can be said of its fields
			return
		}
		next, isOld := successors[op.Name()]
		switch {
		case !isOld:
			d.Operations = append(d.Operations, op)
		case len(list.Words()) > 1:
			v.Errorf("%s is an older form of %v, so it needs a rule of its own", op.Name(), next.codes[0])
		default:
			for _, code := range next.codes {
				d.Operations = append(d.Operations, gsmmap.OperationByCode(code, gsmmap.NewestVersion))
			}
			d.Versions = []gsmmap.Version{1, next.last}
		}
	}
	d.on = d.Operations
}

// misnamed reports whether the rule's operation is wrong, which has been said already.
func (d *draft) misnamed() bool { return d.on != nil && len(d.on) == 0 }

func (d *draft) arguments() (forms []*gsmmap.Parameter) {
	operations := d.on
	if operations == nil {
		operations = gsmmap.Operations(gsmmap.NewestVersion)
	}
	for _, op := range operations {
		forms = append(forms, op.Argument())
	}
	return forms
}

func (d *draft) readParties(list input.Value) (numbers []string) {
	for _, v := range list.Words() {
		party, err := d.reader.Party(v.Word())
		if err != nil {
			v.Errorf("%v", err)
		}
		numbers = append(numbers, party.IMSI, party.Number)
	}
	return slices.DeleteFunc(numbers, func(number string) bool { return number == "" })
}

func (d *draft) readMatch(pattern input.Value) {
	forms := d.arguments()
	if d.isReply {
		forms = []*gsmmap.Parameter{d.asked.Result()}
	} else if d.misnamed() {
		return
	}
	for _, v := range pattern.Fields() {
		refuseCut(v)
		conditions, err := d.reader.Conditions(forms, v.Node)
		if fault, ok := errors.AsType[*gsmmap.FieldError](err); ok {
			err = errors.New(fault.Reason)
		}
		if err != nil {
			v.Errorf("%v", err)
		}
		d.Match = append(d.Match, conditions...)
	}
}

// refuseCut finds a USSD string that YAML has taken for a comment.
func refuseCut(v input.Value) {
	if cut := v.Cut(); v.IsNull() && len(cut) > 1 && cut[1] != ' ' {
		v.Errorf("YAML takes %.40q for a comment; put it in quotes", cut)
	}
}

// answer returns a key that gives the rule's answer. A rule has one such key at most.
func answer(name, help string, kind Kind, set func(*draft, input.Value)) input.Key[*draft] {
	return input.Optional(name, help, func(d *draft, v input.Value) {
		if d.answerBy != "" {
			v.Errorf(`a rule has one answer, and this one has %q too; a "mix" chooses among several`, d.answerBy)
			return
		}
		d.answerBy, d.Answer.Kind = name, kind
		set(d, v)
	})
}

var answerKeys = input.Table[*draft]{
	answer("result", "the result", Result, (*draft).readResult),
	answer("error", "the MAP error", Error, (*draft).readError),
	answer("abort", "why it aborts the dialogue", Abort, func(d *draft, v input.Value) {
		d.Answer.Abort = readReason(v, dialogue.AbortUserSpecific, dialogue.AbortRemoteOperationsFailure, dialogue.AbortUserSpecific)
	}),
	answer("refuse", "why it refuses the dialogue", Refuse, func(d *draft, v input.Value) {
		d.Answer.Refusal = readReason(v, dialogue.RefuseNoReason, dialogue.RefuseVersionIncompatibility, dialogue.RefuseContext)
	}),
	answer("reject", "the problem with which it rejects the invoke", Reject, func(d *draft, v input.Value) {
		d.Answer.Problem = readReason(v, tcap.DuplicateInvokeID, tcap.UnexpectedLinkedOperation, tcap.UnrecognizedOperation)
	}),
	answer("silence", "true to give no answer", Silence, (*draft).readSwitch),
	answer("close", "true to end the dialogue without an answer", Close, (*draft).readSwitch),
	input.Optional("parameter", "the error's parameter", func(d *draft, v input.Value) {
		if d.Answer.Kind != Error {
			v.Errorf(`it goes with "error"`)
		} else if d.Answer.Error != nil {
			d.Answer.Value = d.readValue(v, d.Answer.Error.Name(), d.Answer.Error.Parameter())
		}
	}),
	input.Optional("offer", "the version that it offers when it refuses the context", func(d *draft, v input.Value) {
		if d.Answer.Offer = readVersion(v); d.Answer.Kind != Refuse || d.Answer.Refusal != dialogue.RefuseContext {
			v.Errorf(`it goes with "refuse: %v"`, dialogue.RefuseContext)
		}
	}),
}

func (d *draft) readSwitch(v input.Value) {
	if !v.IsNull() && !v.Bool() {
		d.answerBy, d.Answer.Kind = "", Usual
	}
}

// readReason reads the name of a value from first to last. True stands for the usual one.
func readReason[T interface {
	~uint8 | ~uint16
	fmt.Stringer
}](v input.Value, first, last, usual T) T {
	if yes, err := v.Node.AsBool(); v.IsNull() || err == nil && yes {
		return usual
	}
	var names []string
	for reason := first; reason <= last; reason++ {
		names = append(names, reason.String())
	}
	return first + T(max(v.Choice(names...), 0))
}

func (d *draft) readResult(v input.Value) {
	switch {
	case v.IsNull() || v.Is("true") || v.Is("ok"):
		refuseCut(v)
	case d.on == nil:
		v.Errorf(`a result with a value needs "on", to say of which operation`)
	default:
		for _, op := range d.on {
			d.Answer.Value = d.readValue(v, "the result of "+op.Name(), op.Result())
		}
	}
}

func (d *draft) readError(v input.Value) {
	if v.IsMap() {
		v.Errorf(`expected the error's name; its fields go under "parameter"`)
		return
	}
	name := v.Word()
	if code, err := v.Node.AsInt(); err == nil {
		name = gsmmap.ErrorCode(code).String()
	}
	var names []string
	for _, version := range []gsmmap.Version{gsmmap.NewestVersion, 2} {
		for _, failure := range gsmmap.Errors(version) {
			if names = append(names, failure.Name()); tree.SameName(name, failure.Name()) {
				d.Answer.Error = gsmmap.ErrorByCode(failure.Code(), gsmmap.NewestVersion)
				return
			}
		}
	}
	if name != "" {
		v.Errorf("there is no MAP error %.64q%s", v.Word(), tree.Hint(name, names))
	}
}

// readValue checks a value as far as that can be done before its fields are copied in.
func (d *draft) readValue(v input.Value, owner string, form *gsmmap.Parameter) Template {
	t := Template{v.Node}
	if form == nil && (v.Node.IsScalar() || len(v.Node.Children) > 0) {
		v.Errorf("%s has no fields", owner)
		return t
	}
	if v.IsMap() {
		for _, field := range v.Fields() {
			refuseCut(field)
		}
	}
	_, err := d.reader.Read(form, d.tryFill(v, t))
	if fault, ok := errors.AsType[*gsmmap.FieldError](err); ok {
		v.Problems().Add(max(fault.Line, v.Line()), "%s: %s: %s", v.Path(), fault.Path, fault.Reason)
	} else if err != nil {
		v.Errorf("%v", err)
	}
	return t
}

// tryFill checks each path of a template, and fills it with values that fit anywhere.
func (d *draft) tryFill(v input.Value, t Template) *tree.Node {
	return t.Fill(func(path string) *tree.Node {
		if err := d.checkPath(path); err != nil && !d.misnamed() {
			v.Errorf("$%.64s: %v", path, err)
		}
		return notation.Anything("")
	})
}

func (d *draft) checkPath(path string) (err error) {
	switch first, rest, _ := strings.Cut(path, "."); {
	case path == Self || path == Peer || path == Argument:
	case first == Subscriber && rest != "imsi" && rest != "msisdn":
		return errors.New("write $subscriber.imsi or $subscriber.msisdn")
	case first == Subscriber:
	case first == Reply && d.asked == nil:
		return errors.New(`there is no "invoke" before it`)
	case first == Reply && rest != "":
		_, err = notation.FormAt([]*gsmmap.Parameter{d.asked.Result()}, rest)
	case first != Reply:
		_, err = notation.FormAt(d.arguments(), strings.TrimPrefix(path, Argument+"."))
	}
	return err
}
