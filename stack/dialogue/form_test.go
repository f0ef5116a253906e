package dialogue

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"coresim/stack/gsmmap"
	"coresim/stack/tcap"
)

var update = flag.Bool("update", false, "rewrite testdata/forms.txt")

const (
	rand16     = "000102030405060708090a0b0c0d0e0f"
	triplets   = "{tripletList: [{rand: " + rand16 + ", sres: 11223344, kc: 0102030405060708}]}"
	identified = "imsi: " + imsi
	bssap      = "an-APDU: {accessNetworkProtocolId: ts3G-48006, signalInfo: 0003141500}" // HANDOVER COMPLETE
	cell       = "targetCellId: 00f11000010002"
	forwarded  = "forwardedToNumber: +99955, forwardedToSubaddress: a050, forwardingOptions: e8"
	submit     = "sm-RP-UI: 01000591999902000002e834"
	deliver    = "sm-RP-UI: 04059199990100004210100000000002e834"
	profile    = "msisdn: +99910, category: 0a, subscriberStatus: operatorDeterminedBarring, " +
		"teleserviceList: [telephony, voiceGroupCall], bearerServiceList: [general-dataCDA], provisionedSS: [" +
		"{forwardingInfo: {ss-Code: cfnry, forwardingFeatureList: [{ss-Status: 07, " + forwarded + ", noReplyConditionTime: 60}, " +
		"{basicService: {ext-Teleservice: voiceGroupCall}, ss-Status: 04}]}}, " +
		"{callBarringInfo: {ss-Code: baoc, callBarringFeatureList: [{basicService: {ext-Teleservice: telephony}, ss-Status: 05}]}}, " +
		"{cug-Info: {cug-SubscriptionList: [{cug-Index: 1, cug-Interlock: 01020304, intraCUG-Options: noCUG-Restrictions}], " +
		"cug-FeatureList: [{interCUG-Restrictions: 01}]}}, " +
		"{ss-Data: {ss-Code: clir, ss-Status: 05, ss-SubscriptionOption: {cliRestrictionOption: permanent}}}, " +
		"{ss-Data: {ss-Code: cnap, ss-Status: 05}}, {emlpp-Info: {maximumentitledPriority: 2, defaultPriority: 3}}], " +
		"odb-Data: {odb-GeneralData: [allOG-CallsBarred, allECT-Barred]}, regionalSubscriptionData: [0001], networkAccessMode: onlyCircuit"
)

// exchange is an operation in its newest form, with fields that older versions lack. One that the
// responder invokes has the operation within which it does so.
type exchange struct {
	op          *gsmmap.Operation
	arg, result string
	within      *exchange
}

var (
	locationUpdate = exchange{
		op:  gsmmap.UpdateLocation.Operation,
		arg: "{" + identified + ", msc-Number: +99921, vlr-Number: +99922, lmsi: 00000001, skipSubscriberDataUpdate: true}", result: "{hlr-Number: +99923, add-Capability: true}",
	}
	restoration = exchange{
		op: gsmmap.RestoreData.Operation, arg: "{" + identified + ", restorationIndicator: true}", result: "{hlr-Number: +99923, msNotReachable: true}",
	}
	handover = exchange{
		op: gsmmap.PrepareHandover.Operation, arg: "{" + cell + ", " + bssap + ", " + identified + "}", result: "{handoverNumber: +99977, " + bssap + "}",
	}
	messageRouting = exchange{
		op:     gsmmap.SendRoutingInfoForSM.Operation,
		arg:    "{msisdn: +99910, sm-RP-PRI: true, serviceCentreAddress: +99940, gprsSupportIndicator: true}",
		result: "{" + identified + ", locationInfoWithLMSI: {networkNode-Number: +99921, additional-Number: {sgsn-Number: +99924}}}",
	}
	terminated = exchange{
		op:  gsmmap.MTForwardSM.Operation,
		arg: "{sm-RP-DA: {" + identified + "}, sm-RP-OA: {serviceCentreAddressOA: +99940}, " + deliver + ", moreMessagesToSend: true, smDeliveryTimer: 60}", result: "{sm-RP-UI: 0000}",
	}
	callRouting = exchange{
		op:     gsmmap.SendRoutingInfo.Operation,
		arg:    "{msisdn: +99910, cug-CheckInfo: {cug-Interlock: 01020304}, numberOfForwarding: 2, interrogationType: basicCall, gmsc-OrGsmSCF-Address: +99921}",
		result: "{" + identified + ", extendedRoutingInfo: {routingInfo: {roamingNumber: +99977}}, vmsc-Address: +99921}",
	}
	activation = exchange{
		op: gsmmap.ActivateSS.Operation, arg: "{ss-Code: baoc, basicService: {teleservice: telephony}}",
		result: "{callBarringInfo: {ss-Code: baoc, callBarringFeatureList: [{ss-Status: 05}]}}",
	}
	password = exchange{op: gsmmap.RegisterPassword.Operation, arg: "allBarringSS", result: "'1234'"}
	ussd     = exchange{
		op:  gsmmap.ProcessUnstructuredSSRequest.Operation,
		arg: "{ussd-DataCodingScheme: 0f, ussd-String: aa180c3602, msisdn: +99910}", result: "{ussd-DataCodingScheme: 48, ussd-String: 003520ac}",
	}
)

var exchanges = []exchange{
	locationUpdate,
	{gsmmap.InsertSubscriberData.Operation, "{msisdn: +99910}", "", &locationUpdate},
	{gsmmap.ForwardCheckSSIndication.Operation, "", "", &locationUpdate},
	{op: gsmmap.CancelLocation.Operation, arg: "{identity: {" + identified + "}, cancellationType: subscriptionWithdraw}", result: "{}"},
	{op: gsmmap.CancelLocation.Operation, arg: "{identity: {imsi-WithLMSI: {" + identified + ", lmsi: 00000001}}}"},
	{op: gsmmap.PurgeMS.Operation, arg: "{" + identified + ", vlr-Number: +99922}", result: "{freezeTMSI: true}"},
	{op: gsmmap.Reset.Operation, arg: "{sendingNodenumber: {hlr-Number: +99923}, hlr-List: ['001010']}"},
	restoration,
	{gsmmap.InsertSubscriberData.Operation, "{msisdn: +99910, teleserviceList: [telephony]}", "", &restoration},
	{op: gsmmap.InsertSubscriberData.Operation, arg: "{" + identified + ", " + profile + "}", result: "{ss-List: [cfu, cnap], odb-GeneralData: [allOG-CallsBarred], supportedCamelPhases: [phase1]}"},
	{op: gsmmap.DeleteSubscriberData.Operation, arg: "{" + identified + ", basicServiceList: [{ext-Teleservice: telephony}], ss-List: [cfu, cd], regionalSubscriptionIdentifier: 0001, gmlc-ListWithdraw: true}", result: "{regionalSubscriptionResponse: networkNode-AreaRestricted}"},
	{op: gsmmap.SendAuthenticationInfo.Operation, arg: "{" + identified + ", numberOfRequestedVectors: 1}", result: "{authenticationSetList: " + triplets + "}"},
	{op: gsmmap.SendAuthenticationInfo.Operation, arg: "{" + identified + ", numberOfRequestedVectors: 1}"},
	// Test set 1 of TS 35.208, whose SRES and Kc are 46f8416a and eae4be823af9a08b (TS 55.205).
	{op: gsmmap.SendAuthenticationInfo.Operation, arg: "{" + identified + ", numberOfRequestedVectors: 1}", result: "{authenticationSetList: {quintupletList: [{rand: 23553cbe9637a89d218ae64dae47bf35, " +
		"xres: a54211d5e3ba50bf, ck: b40ba9a3c58b2a05bbf0d987b21bf8cb, ik: f769bcd751044604127672711c6d3441, autn: " + rand16 + "}]}}"},
	{op: gsmmap.SendIdentification.Operation, arg: "{tmsi: 0a0b0c0d, numberOfRequestedVectors: 2}", result: "{" + identified + ", authenticationSetList: " + triplets + "}"},
	{op: gsmmap.CheckIMEI.Operation, arg: "{imei: '3500000000000107', requestedEquipmentInfo: [equipmentStatus]}", result: "{equipmentStatus: blackListed}"},
	{op: gsmmap.SendIMSI.Operation, arg: "+99910", result: imsi},
	{op: gsmmap.ActivateTraceMode.Operation, arg: "{" + identified + ", traceReference: 01, traceType: 3, omc-Id: +99950, traceReference2: 010203}", result: "{traceSupportIndicator: true}"},
	{op: gsmmap.DeactivateTraceMode.Operation, arg: "{" + identified + ", traceReference: 01, traceReference2: 010203}"},
	callRouting,
	{op: callRouting.op, arg: callRouting.arg, result: "{" + identified + ", extendedRoutingInfo: {routingInfo: {forwardingData: {" + forwarded + "}}}}"},
	{op: gsmmap.ProvideRoamingNumber.Operation, arg: "{" + identified + ", msc-Number: +99921, msisdn: +99910, gmsc-Address: +99925}", result: "{roamingNumber: +99977, releaseResourcesSupported: true}"},
	handover,
	{gsmmap.SendEndSignal.Operation, "{" + bssap + "}", "", &handover},
	{gsmmap.ProcessAccessSignalling.Operation, "{" + bssap + ", selectedGSM-Algorithm: 01}", "", &handover},
	{gsmmap.PrepareSubsequentHandover.Operation, "{" + cell + ", targetMSC-Number: +99921, " + bssap + "}", "{" + bssap + "}", &handover},
	{op: gsmmap.ForwardAccessSignalling.Operation, arg: "{" + bssap + ", keyStatus: new}"},
	messageRouting,
	{gsmmap.InformServiceCentre.Operation, "{mw-Status: [mnrf-Set, mnrg-Set], absentSubscriberDiagnosticSM: 1}", "", &messageRouting},
	{op: gsmmap.MOForwardSM.Operation, arg: "{sm-RP-DA: {serviceCentreAddressDA: +99940}, sm-RP-OA: {msisdn: +99910}, " + submit + ", " + identified + "}"},
	terminated,
	{op: gsmmap.ReportSMDeliveryStatus.Operation, arg: "{msisdn: +99910, serviceCentreAddress: +99940, sm-DeliveryOutcome: memoryCapacityExceeded, gprsSupportIndicator: true}", result: "{storedMSISDN: +99911}"},
	{op: gsmmap.AlertServiceCentre.Operation, arg: "{msisdn: +99910, serviceCentreAddress: +99940}"},
	{op: gsmmap.ReadyForSM.Operation, arg: "{" + identified + ", alertReason: memoryAvailable, additionalAlertReasonIndicator: true}"},
	{op: gsmmap.RegisterSS.Operation, arg: "{ss-Code: cfb, forwardedToNumber: +99955, forwardedToSubaddress: a050}", result: "{forwardingInfo: {ss-Code: cfb, forwardingFeatureList: [{" + forwarded + "}]}}"},
	{op: gsmmap.EraseSS.Operation, arg: "{ss-Code: cfb}"},
	activation,
	{op: gsmmap.DeactivateSS.Operation, arg: "{ss-Code: cw}", result: "{ss-Data: {ss-Code: cw, ss-Status: 04, basicServiceGroupList: [{teleservice: telephony}]}}"},
	{op: gsmmap.InterrogateSS.Operation, arg: "{ss-Code: clir}", result: "{genericServiceInfo: {ss-Status: 05, cliRestrictionOption: permanent}}"},
	{op: gsmmap.InterrogateSS.Operation, arg: "{ss-Code: cfb}", result: "{forwardingFeatureList: [{ss-Status: 07, " + forwarded + "}]}"},
	password,
	{gsmmap.GetPassword.Operation, "enterNewPW", "'1234'", &password},
	ussd,
	{op: gsmmap.UnstructuredSSNotify.Operation, arg: "{ussd-DataCodingScheme: 0f, ussd-String: e834}"},
}

// failures are errors in their newest form.
var failures = []struct {
	*exchange
	err   *gsmmap.Error
	param string
}{
	{&locationUpdate, gsmmap.ErrRoamingNotAllowed, "{roamingNotAllowedCause: operatorDeterminedBarring}"},
	{&locationUpdate, gsmmap.ErrRoamingNotAllowed, ""},
	{&locationUpdate, gsmmap.ErrUnknownSubscriber, "{unknownSubscriberDiagnostic: imsiUnknown}"},
	{&locationUpdate, gsmmap.ErrSystemFailure, "{extensibleSystemFailureParam: {networkResource: hlr}}"},
	{&locationUpdate, gsmmap.ErrDataMissing, "{}"},
	{&restoration, gsmmap.ErrUnknownSubscriber, ""},
	{&messageRouting, gsmmap.ErrAbsentSubscriberSM, "{absentSubscriberDiagnosticSM: 1}"},
	{&messageRouting, gsmmap.ErrCallBarred, "{extensibleCallBarredParam: {callBarringCause: operatorBarring}}"},
	{&terminated, gsmmap.ErrAbsentSubscriberSM, ""},
	{&terminated, gsmmap.ErrSMDeliveryFailure, "{sm-EnumeratedDeliveryFailureCause: memoryCapacityExceeded, diagnosticInfo: 00d300}"},
	{&terminated, gsmmap.ErrSubscriberBusyForMTSMS, ""},
	{&terminated, gsmmap.ErrIllegalEquipment, ""},
	{&callRouting, gsmmap.ErrAbsentSubscriber, "{absentSubscriberReason: imsiDetach}"},
	{&callRouting, gsmmap.ErrBusySubscriber, ""},
	{&callRouting, gsmmap.ErrCUGReject, "{cug-RejectCause: subscriberNotMemberOfCUG}"},
	{&activation, gsmmap.ErrSSErrorStatus, "04"},
	{&activation, gsmmap.ErrCallBarred, ""},
	{&password, gsmmap.ErrPWRegistrationFailure, "newPasswordsMismatch"},
	{&ussd, gsmmap.ErrUnknownAlphabet, ""},
}

// play has the node make an exchange with a peer, and logs what each user sees.
func (b *bench) play(e exchange, failure error) {
	perform := func(e *exchange, first func(*Dialogue)) Handler {
		return func(d *Dialogue, op *gsmmap.Operation, arg gsmmap.Value) (gsmmap.Value, error) {
			if first != nil {
				first(d)
			} else {
				b.logf("performed %v %s", op, flow(arg))
			}
			return b.value(e.op.Result(), e.result), failure
		}
	}
	if e.within == nil {
		b.peer.Accept(e.op.Context().ID)
		b.peer.Handle(e.op, perform(&e, nil))
		b.call(e.op, e.arg)
		return
	}
	b.node.Handle(e.op, perform(&e, nil))
	b.peer.Accept(e.within.op.Context().ID)
	b.peer.Handle(e.within.op, perform(e.within, func(d *Dialogue) { b.outcome(d.Invoke(e.op, b.value(e.op.Argument(), e.arg))) }))
	b.call(e.within.op, e.within.arg)
}

// components returns each component on the wire as its version reads it.
func (b *bench) components() (lines []string) {
	version := gsmmap.Version(1)
	for _, m := range b.messages {
		if c, ok := contextOf(m.Dialogue.Context); ok {
			version = c.Version
		}
		for _, c := range m.Components {
			var name string
			var form *gsmmap.Parameter
			switch op := gsmmap.OperationByCode(gsmmap.OpCode(c.Code.Local), version); {
			case c.Type == tcap.ReturnError:
				kind := gsmmap.ErrorByCode(gsmmap.ErrorCode(c.Code.Local), version)
				name, form = kind.Name(), kind.Parameter()
			case c.Type == tcap.Invoke:
				name, form = op.Name(), op.Argument()
			case len(c.Parameter) > 0:
				form = op.Result()
			}
			var v gsmmap.Value
			if len(c.Parameter) > 0 {
				v = form.New()
				if breaches, err := gsmmap.Decode(c.Parameter, v); err != nil || len(breaches) > 0 {
					b.t.Errorf("%v %s: %v %v", c.Type, name, err, breaches)
				}
			}
			lines = append(lines, strings.Join(strings.Fields(fmt.Sprintf("wire v%d %v %s %s", version, c.Type, name, flow(v))), " "))
		}
	}
	return lines
}

// seen returns the log without its messages.
func (b *bench) seen() []string {
	return where(b.log, func(line string) bool { return line[0] != '<' && line[0] != '>' })
}

// beyondWireshark reports whether a component is in a form of GSM 09.02 that Wireshark 4.0 reads by
// the newest syntax, and so calls malformed.
func beyondWireshark(line string) bool {
	return slices.ContainsFunc([]string{
		"wire v1 invoke reset", "wire v2 invoke prepareSubsequentHandover",
		"wire v2 returnError roamingNotAllowed", "wire v2 returnError cug-Reject",
	}, func(prefix string) bool { return strings.HasPrefix(line, prefix) })
}

// The golden file says what travels in each older version, and what the users at both ends make of it.
func TestOlderForms(t *testing.T) {
	var text strings.Builder
	run := func(title string, e exchange, failure func(*bench) error) {
		fmt.Fprintf(&text, "\n# %s\n", title)
		for _, version := range []gsmmap.Version{3, 2, 1} {
			b := newBench(t, Config{MaxVersion: version}).withPeer(Config{MaxVersion: version})
			b.play(e, failure(b))
			b.wantIdle()
			lines := slices.Concat(b.components(), b.seen())
			if !slices.ContainsFunc(lines, beyondWireshark) {
				capture(fmt.Sprint(title, " in version ", version), b.wire)
			}
			if version == 3 {
				if failure(b) == nil && slices.ContainsFunc(lines, func(line string) bool { return strings.HasPrefix(line, "failed") }) {
					t.Errorf("%s fails in its newest form: %q", title, lines)
				}
				continue
			}
			fmt.Fprintf(&text, "limit %d\n  %s\n", version, strings.Join(lines, "\n  "))
		}
	}
	for _, e := range exchanges {
		title := e.op.Name()
		if e.within != nil {
			title += " within " + e.within.op.Name()
		}
		run(title, e, func(*bench) error { return nil })
	}
	for _, f := range failures {
		run(fmt.Sprintf("%v fails with %v", f.op, f.err), *f.exchange, func(b *bench) error {
			return f.err.With(b.value(gsmmap.ErrorByCode(f.err.Code, 3).Parameter(), f.param))
		})
	}
	const golden = "testdata/forms.txt"
	if *update {
		if err := os.WriteFile(golden, []byte(text.String()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	want, err := os.ReadFile(golden)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(strings.ReplaceAll(string(want), "\r\n", "\n"), text.String()); diff != "" {
		t.Error(diff)
	}
}

func TestEveryTranslationHasAnExchange(t *testing.T) {
	for _, form := range translations {
		if !slices.ContainsFunc(exchanges, func(e exchange) bool { return e.op == form.op }) {
			t.Errorf("%v has none", form.op)
		}
	}
}

// Whichever side is the older, an operation ends as it does between two nodes of that version.
func TestMixedVersions(t *testing.T) {
	seen := func(e exchange, node, peer gsmmap.Version) []string {
		b := newBench(t, Config{MaxVersion: node}).withPeer(Config{MaxVersion: peer})
		b.play(e, nil)
		b.wantIdle()
		return b.seen()
	}
	for _, e := range exchanges {
		for _, older := range []gsmmap.Version{1, 2} {
			want := seen(e, older, older)
			if diff := cmp.Diff(want, seen(e, 0, older)) + cmp.Diff(want, seen(e, older, 0)); diff != "" {
				t.Errorf("%v with one node at version %d: %s", e.op, older, diff)
			}
		}
	}
}
