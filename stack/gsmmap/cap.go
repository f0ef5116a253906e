package gsmmap

import (
	"slices"

	"coresim/internal/asn"
	"coresim/internal/stack/mapcontext"
	"coresim/stack/ber"
	tables "coresim/stack/gsmmap/internal/schemacap"
	"coresim/stack/sccp"
)

// This file has what the ASN.1 of CAP's phase 4 does not say: the contexts and the forms of the earlier phases.
// The lookups by name, code and object identifier find these beside MAP's, and the lists leave them out.

// byPhase has the operations that each phase adds.
type byPhase [NewestVersion + 1][]*asn.Operation

var (
	fromSSF = byPhase{
		1: {&tables.OpInitialDP, &tables.OpEventReportBCSM},
		2: {&tables.OpApplyChargingReport, &tables.OpCallInformationReport, &tables.OpSpecializedResourceReport},
		4: {&tables.OpEntityReleased},
	}
	toSSF = byPhase{
		1: {&tables.OpConnect, &tables.OpContinue, &tables.OpReleaseCall, &tables.OpRequestReportBCSMEvent, &tables.OpActivityTest},
		2: {
			&tables.OpApplyCharging, &tables.OpCallInformationRequest, &tables.OpCancel, &tables.OpConnectToResource,
			&tables.OpDisconnectForwardConnection, &tables.OpEstablishTemporaryConnection, &tables.OpFurnishChargingInformation,
			&tables.OpPlayAnnouncement, &tables.OpPromptAndCollectUserInformation, &tables.OpResetTimer, &tables.OpSendChargingInformation,
		},
		3: {&tables.OpCallGap, &tables.OpContinueWithArgument},
		4: {
			&tables.OpCollectInformation, &tables.OpDisconnectForwardConnectionWithArgument, &tables.OpDisconnectLeg,
			&tables.OpInitiateCallAttempt, &tables.OpMoveLeg, &tables.OpPlayTone, &tables.OpSplitLeg,
		},
	}
	fromAssistingSSF = byPhase{2: {&tables.OpAssistRequestInstructions, &tables.OpSpecializedResourceReport}}
	fromSMSSSF       = byPhase{3: {&tables.OpInitialDPSMS, &tables.OpEventReportSMS}}
	toSMSSSF         = byPhase{3: {
		&tables.OpConnectSMS, &tables.OpContinueSMS, &tables.OpReleaseSMS, &tables.OpRequestReportSMSEvent,
		&tables.OpFurnishChargingInformationSMS, &tables.OpResetTimerSMS,
	}}
)

func (b *byPhase) upTo(phase Version) (list []OpCode) {
	for _, op := range slices.Concat(b[:phase+1]...) {
		list = append(list, OpCode(op.Code))
	}
	return list
}

// capContext is one of CAP's application contexts in one phase.
type capContext struct {
	Context
	carriage
	name string
	oid  ber.OID
}

var capContexts = slices.Concat(
	inPhases(mapcontext.CAPCall, "capssf-scfGenericAC", &fromSSF, &toSSF, "\x00\x32\x00", "\x00\x32\x01", "\x15\x03\x04", "\x17\x03\x04"),
	inPhases(mapcontext.CAPSMS, "cap-sms-AC", &fromSMSSSF, &toSMSSSF, "\x15\x03\x3d", "\x17\x03\x3d"),
	inPhases(mapcontext.CAPAssist, "capssf-scfAssistHandoffAC", &fromAssistingSSF, &toSSF, "\x00\x33\x01", "\x15\x03\x06", "\x17\x03\x06"),
	inPhases(mapcontext.CAPNewCall, "capscf-ssfGenericAC", &toSSF, &fromSSF, "\x17\x03\x08"),
)

// inPhases takes the last three arcs of a context's name in each phase that has it, up to the newest.
func inPhases(id ContextID, name string, initiator, responder *byPhase, arcs ...ber.OID) (rows []capContext) {
	for i, last := range arcs {
		phase := NewestVersion - Version(len(arcs)-1-i)
		rows = append(rows, capContext{Context{id, phase}, carriage{phase, phase, initiator.upTo(phase), responder.upTo(phase)}, name, "\x04\x00\x00\x01" + last})
	}
	return rows
}

func init() {
	for _, c := range capContexts {
		mapcontext.Uses[c.ID] = mapcontext.Use{Class: "calls", Responder: mapcontext.Responder{SSN: sccp.SSNCAP}}
	}
	mapcontext.Uses[mapcontext.CAPSMS].Class = "sms"
}

// inCAP returns nil for a context that CAP does not have.
func (c Context) inCAP() *capContext {
	for i := 0; mapcontext.IsCAP(c.ID) && i < len(capContexts); i++ {
		if capContexts[i].Context == c {
			return &capContexts[i]
		}
	}
	return nil
}

// capOperations and capErrors have the local codes for indexes, and phases 2 to 4 in place of versions 1 to 3.
var capOperations, capErrors = catalogueCAP()

func catalogueCAP() (*catalogue[Operation], *catalogue[ErrorType]) {
	operations, errors := new(catalogue[Operation]), new(catalogue[ErrorType])
	for _, def := range tables.Operations {
		operations.add(newOperation(def, nil, nil), def.Code-mapcontext.CAPCodes, 1, 3)
	}
	for _, def := range tables.Errors {
		errors.add(newErrorType(def, nil), def.Code-mapcontext.CAPCodes, 1, 3)
	}
	older := func(def asn.Operation, first, last Version, argument *asn.Type) {
		def.Argument.Type = argument
		operations.add(newOperation(&def, nil, nil), def.Code-mapcontext.CAPCodes, first-1, last-1)
	}
	field := func(name string, number ber.Tag, t *asn.Type) asn.Field {
		if t.Kind == asn.Sequence {
			number |= ber.Constructed
		}
		return asn.Field{Name: name, Tag: ber.Context | number, Type: t, Optional: true}
	}
	sequence := func(fields ...asn.Field) *asn.Type {
		return &asn.Type{Kind: asn.Sequence, Tag: ber.Sequence, Extensible: true, Fields: fields}
	}
	boolean, charging := &asn.Type{Kind: asn.Boolean, Tag: ber.Boolean}, tables.TimeDurationCharging.Fields
	period, release, tariff, extensions := charging[0], charging[1], charging[2], charging[4]
	tone := asn.Field{Name: "tone", Tag: ber.Boolean, Type: boolean, Optional: true}
	older(tables.OpApplyCharging, 2, 2, replaced(&tables.ApplyChargingArg, &tables.TimeDurationCharging,
		sequence(period, field(release.Name, 1, sequence(tone)), tariff)))
	older(tables.OpApplyCharging, 3, 3, replaced(&tables.ApplyChargingArg, &tables.TimeDurationCharging,
		sequence(period, release, tariff, field(tone.Name, 3, boolean), extensions)))
	gateway := tables.InitialDPArgExtension.Fields[0]
	older(tables.OpInitialDP, 2, 2, replaced(&tables.InitialDPArg, &tables.InitialDPArgExtension,
		sequence(field("naCarrierInformation", 0, sequence()), field(gateway.Name, 1, gateway.Type))))
	older(tables.OpSpecializedResourceReport, 2, 3, &asn.Type{Name: "SpecializedResourceReportArg", Kind: asn.Null, Tag: ber.Null})
	interaction := slices.DeleteFunc(slices.Clone(tables.EstablishTemporaryConnectionArg.Fields), func(f asn.Field) bool { return f.Name == "callSegmentID" })
	at := slices.IndexFunc(interaction, func(f asn.Field) bool { return f.Type == &tables.ServiceInteractionIndicatorsTwo })
	interaction[at] = field(interaction[at].Name, 7, interaction[at].Type)
	temporary := tables.EstablishTemporaryConnectionArg
	temporary.Fields = interaction
	older(tables.OpEstablishTemporaryConnection, 2, 2, &temporary)
	return operations, errors
}

// replaced returns a type in which one that it holds at any depth has given way to another.
func replaced(t, old, other *asn.Type) *asn.Type {
	if t == old {
		return other
	}
	changed := *t
	changed.Fields = slices.Clone(t.Fields)
	for i := range changed.Fields {
		changed.Fields[i].Type = replaced(t.Fields[i].Type, old, other)
	}
	if slices.Equal(changed.Fields, t.Fields) {
		return t
	}
	return &changed
}
