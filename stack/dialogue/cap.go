package dialogue

import (
	"slices"

	"coresim/internal/kernel/tree"
	"coresim/internal/stack/catalogue"
	"coresim/internal/stack/mapcontext"
	"coresim/internal/stack/maptree"
	"coresim/stack/gsmmap"
	"coresim/stack/tcap"
)

// This file has all in which a dialogue of CAP differs from one of MAP (TS 29.078, 14.1).

func (d *Dialogue) inCAP() bool { return mapcontext.IsCAP(d.context.ID) }

func (d *Dialogue) protocol() string {
	if d.inCAP() {
		return "CAP"
	}
	return "MAP"
}

// version returns the version of MAP whose procedures the dialogue follows. Every phase of CAP follows the third.
func (d *Dialogue) version() gsmmap.Version {
	if d.inCAP() {
		return 3
	}
	return d.context.Version
}

// unconfirmed reports whether nothing is awaited of an operation once its dialogue has been accepted. Most of CAP's
// report failure alone, and a call cannot wait to see whether they do.
func (r *Request) unconfirmed() bool {
	return r.class == tcap.ReportsNothing || r.class == tcap.ReportsFailure && r.dialogue.inCAP()
}

// followRelationship keeps a gsmSCF's answer from ending the dialogue once it has asked to hear more, and lets
// it again when it releases the call.
func (d *Dialogue) followRelationship(op *gsmmap.Operation) {
	if !d.inCAP() || d.initiator {
		return
	}
	switch op.Name() {
	case "requestReportBCSMEvent", "applyCharging", "callInformationRequest", "playAnnouncement", "resetTimer",
		"requestReportSMSEvent", "resetTimerSMS":
		d.autoEnd = false
	case "releaseCall", "releaseSMS":
		d.autoEnd = true
	}
}

// inProtocol returns an abort or a refusal of MAP's as the dialogue's own protocol has it.
func (d *Dialogue) inProtocol(portion tcap.DialoguePortion) tcap.DialoguePortion {
	if !d.inCAP() {
		return portion
	}
	pdu, err := readPDU(&portion)
	if portion.UserInfo = nil; err != nil || portion.PDU != tcap.DialogueAbort || d.context.Version < 3 {
		return portion
	}
	reason := catalogue.AbnormalProcessing
	if pdu.MAPUserAbort != nil {
		switch abortReasonOf(&pdu.MAPUserAbort.MAPUserAbortChoice) {
		case AbortUserSpecific, AbortCallRelease:
			reason = catalogue.NoReasonGiven
		case AbortRemoteOperationsFailure:
			reason = catalogue.ApplicationTimerExpired
		case AbortResourceLimitation, AbortShortTermUnavailable, AbortLongTermUnavailable:
			reason = catalogue.Congestion
		}
	}
	portion.UserInfo = reason.UserInfo()
	return portion
}

// capError returns the error with which an operation of CAP's may fail, or nil. One of MAP's stands for its namesake.
func capError(failure *gsmmap.Error, op *gsmmap.Operation) *gsmmap.Error {
	switch code, _ := catalogue.CAPError(failure.Code); {
	case !op.Reports(code):
		return nil
	case code != failure.Code:
		return &gsmmap.Error{Code: code}
	}
	return failure
}

// leastParameter returns the simplest parameter of one of CAP's errors, or nil if it has none.
func leastParameter(code gsmmap.ErrorCode) gsmmap.Value {
	kind := gsmmap.ErrorByCode(code, gsmmap.NewestVersion)
	if kind == nil || kind.Parameter() == nil {
		return nil
	}
	v := kind.Parameter().New()
	_, _ = maptree.Into(maptree.FormOf(kind.Parameter()).Least(), v) // which is sure to fit
	return v
}

// capForm returns how an operation travels in a phase.
func capForm(op *gsmmap.Operation, phase gsmmap.Version) form {
	wire := gsmmap.OperationByCode(op.Code(), phase)
	if wire == op || isOlder(op) {
		return form{wire: op}
	}
	return form{wire: wire, argument: &adapter{older: inPhase(wire, phase), newer: inPhase(op, gsmmap.NewestVersion)}}
}

// inPhase returns what translates an argument from any phase into the form that op has, which is that of one phase.
func inPhase(op *gsmmap.Operation, phase gsmmap.Version) func(*Dialogue, gsmmap.Value) (gsmmap.Value, error) {
	return func(_ *Dialogue, v gsmmap.Value) (gsmmap.Value, error) {
		if v == nil {
			return nil, nil
		}
		n, err := maptree.Of(v)
		if err != nil {
			return nil, err
		}
		switch op.Name() {
		case "initialDP":
			keepFields(n.Get("initialDPArgExtension"), "gmscAddress")
		case "applyCharging":
			translateCharging(n.Lookup("aChBillingChargingCharacteristics.timeDurationCharging"), phase)
		case "establishTemporaryConnection":
			n.Children = slices.DeleteFunc(n.Children, func(field *tree.Node) bool { return field.Name == "callSegmentID" })
		case "specializedResourceReport":
			if n = tree.NewBool("allAnnouncementsComplete", true); phase == gsmmap.NewestVersion {
				n = tree.NewMap("", n)
			}
		}
		translated := op.Argument().New()
		_, err = maptree.Into(n, translated)
		return translated, err
	}
}

func keepFields(n *tree.Node, names ...string) {
	if n != nil {
		n.Children = slices.DeleteFunc(n.Children, func(field *tree.Node) bool { return !slices.Contains(names, field.Name) })
	}
}

// translateCharging moves the release and its warning tone to where a phase has them.
func translateCharging(charging *tree.Node, phase gsmmap.Version) {
	const releaseField = "releaseIfdurationExceeded"
	if charging == nil {
		return
	}
	var releases, warns bool
	charging.Walk(func(n *tree.Node) {
		set, notBool := n.AsBool()
		set = set || notBool != nil
		releases, warns = releases || set && n.Name == releaseField, warns || set && (n.Name == "tone" || n.Name == "burstList")
	})
	keepFields(charging, "maxCallPeriodDuration", "tariffSwitchInterval")
	release, tone := tree.NewBool(releaseField, true), tree.NewBool("tone", true)
	switch {
	case phase <= 2 && warns:
		release = tree.NewMap(releaseField, tone)
	case phase <= 2:
		release = tree.NewMap(releaseField)
	case warns && phase == 3:
		charging.Add(tone)
	case warns:
		charging.Add(tree.NewMap("audibleIndicator", tone))
	}
	if releases {
		charging.Add(release)
	}
}
