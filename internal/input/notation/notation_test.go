package notation_test

import (
	"testing"

	"coresim/internal/input"
	"coresim/internal/input/notation"
	"coresim/internal/kernel/sim"
	"coresim/internal/kernel/tree"
	"coresim/internal/stack/maptree"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

var reader = notation.Reader{Party: topology.Builtin().Party, Now: sim.Epoch}

func parse(t *testing.T, text string) *tree.Node {
	t.Helper()
	n, err := input.ParseYAML(text)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func read(t *testing.T, operation, text string) (*gsmmap.Parameter, *tree.Node) {
	t.Helper()
	op, err := notation.Operation(operation)
	if err != nil {
		t.Fatal(err)
	}
	v, err := reader.Read(op.Argument(), parse(t, text))
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	n, _ := maptree.Of(v)
	return op.Argument(), n
}

func TestShortForms(t *testing.T) {
	for _, c := range [][3]string{
		{"cancelLocation", "alice", "{identity.imsi: 001010000000001}"},
		{"cancelLocation", "{identity.imsi-WithLMSI.imsi: bob, imsi-WithLMSI: {lmsi: 01020304}}", "{identity.imsi-WithLMSI: {imsi: 001010000000002, lmsi: 01020304}}"},
		{"sendRoutingInfoForLCS", "{mlcNumber: 1, targetMS: 99910100001}", "{targetMS.msisdn: 99910100001}"},
		{"sendRoutingInfoForLCS", "{mlcNumber: 1, targetMS: 262019999999999}", "{targetMS.imsi: 262019999999999}"},
		{"sendRoutingInfoForLCS", "{mlcNumber: '*12#', msisdn: crowd-7}", "{mlcNumber: '*12#', targetMS.msisdn: 999102000007}"},
		{"provideSubscriberInfo", "{imsi: alice, requestedInfo: {subscriberState: {}}}", "{requestedInfo.subscriberState: true}"},
		{"sendIMSI", "{nature: national, digits: 0171}", "{nature: national, digits: 0171}"},
		{"mt-ForwardSM", "{sm-RP-DA: noSM-RP-DA, sm-RP-OA: smsc1, sm-RP-UI: 00}", "{sm-RP-DA.noSM-RP-DA: true, sm-RP-OA.serviceCentreAddressOA: 99910000061}"},
		{"59", "'*100#'", "{ussd-DataCodingScheme: 0f, ussd-String: aa180c3602}"},
		{"59", "{ussd-String: 10}", "{ussd-String: 3118}"},
		{"59", "{ussd-DataCodingScheme: 0f, ussd-String: 10}", "{ussd-String: 10}"},
		{"59", "{text: 中}", "{ussd-DataCodingScheme: 48, ussd-String: 4e2d}"},
	} {
		_, got := read(t, c[0], c[1])
		if err := tree.Match(parse(t, c[2]), got); err != nil {
			t.Errorf("%s %s: %v", c[0], c[1], err)
		}
	}
}

func TestConditions(t *testing.T) {
	form, value := read(t, "insertSubscriberData", "{imsi: alice, msisdn: alice, teleserviceList: [telephony, emergencyCalls], odb-GeneralData: [allOG-CallsBarred, allECT-Barred]}")
	for pattern, want := range map[string]bool{
		"imsi: [bob, alice]": true, "imsi: bob": false, "imsi: '!= bob'": true, "imsi: '!= alice'": false,
		"msisdn: +999 10 1*": true, "msisdn: 998*": false, "msisdn: {nature: international}": true,
		"teleserviceList: EMERGENCYCALLS": true, "teleserviceList.count: '> 2'": false,
		"odb-GeneralData: allECT-Barred": true, "odb-GeneralData: doublyChargeableECT-Barred": false,
		"category: none": true, "category: 0a": false, "lmu-Indicator: false": true, "lmu-Indicator: true": false,
	} {
		conditions, err := reader.Conditions([]*gsmmap.Parameter{form}, parse(t, pattern).Children[0])
		if err != nil || conditions[0].Holds(value) != want {
			t.Errorf("%s: want %v (%v)", pattern, want, err)
		}
	}
}

func TestAPathNeedsAnIndexInAList(t *testing.T) {
	forms := []*gsmmap.Parameter{gsmmap.InsertSubscriberData.Argument()}
	for path, sound := range map[string]bool{
		"provisionedSS.0.ss-Data.ss-Code": true, "provisionedSS.last.ss-Data": true, "ss-Data.ss-Code": true, "provisionedSS.ss-Data": false,
	} {
		if _, err := notation.FormAt(forms, path); (err == nil) != sound {
			t.Errorf("%s: %v", path, err)
		}
	}
}
